import { extname } from "node:path";
import type { Project } from "@/lib/config/project";
import { refusal, usageError } from "@/lib/core/errors";
import { countOf } from "@/lib/core/words";
import type { Selection } from "@/lib/rehearsal/compose";
import type { MigrationFile } from "@/lib/sources/migration";
import { readSeedRows } from "@/lib/sources/seeds/seed-rows";
import { readSeedsFile } from "@/lib/sources/seeds/seeds-file";
import { readBody } from "@/lib/sources/sql/body";
import type { Survey } from "@/lib/targets/survey";

const SEEDS = { version: "", name: "seeds" };
const UNTRACKED =
  "The history does not record seeds, so nothing stops their SQL from being run twice by hand.";

export function selectSeeds({ root }: Project, survey: Survey): Selection {
  const seeds = readSeedsFile(root, survey.target.database);
  requireNonePending(survey);
  if (extname(seeds.path).toLowerCase() === ".rb") return asCode(survey, seeds);

  const { dialect, schema } = survey;
  const { statements, wantsTransaction } =
    extname(seeds.path).toLowerCase() === ".sql"
      ? readBody(dialect, seeds)
      : { statements: readSeedRows(dialect, schema, seeds), wantsTransaction: true };
  const transaction =
    wantsTransaction && !statements.some(({ sql }) => dialect.transactions.commitsBefore(sql));
  const generated = {
    forward: statements.length > 0 ? [{ ...SEEDS, file: seeds.shownAs, transaction, statements }] : [],
    reverse: [],
    reverseStop: { ...SEEDS, reason: "cannot be undone" },
    notes: [UNTRACKED],
  };
  return { direction: "up", migrations: [], generated, seeds };
}

/** Seeds are written for the newest schema. */
function requireNonePending({ target, standing: { pending } }: Survey): void {
  if (pending.length === 0) return;
  throw refusal(
    "migrations_pending",
    `${target.name} has ${countOf(pending.length, "pending migration")}, so it was not seeded.`,
    `Apply first: signalbox apply ${target.name}`,
  );
}

/** Ruby seeds look for rows and use new ids as a matter of course, so they are never recorded as SQL. */
function asCode({ source, target }: Survey, seeds: MigrationFile): Selection {
  if (!source.runCode) {
    throw usageError(
      "rails_app_needed",
      `${seeds.shownAs} is Ruby, but the migrations of ${target.database.name} are not those of Rails.`,
      "Write the seeds as SQL or YAML.",
    );
  }
  const isOnlyComments = seeds.text.split("\n").every((line) => /^\s*(?:#|$)/.test(line));
  return {
    direction: "up",
    migrations: isOnlyComments ? [] : [{ ...SEEDS, up: seeds, row: {} }],
    rows: "code",
    seeds,
  };
}
