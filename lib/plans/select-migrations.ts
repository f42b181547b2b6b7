import { refusal, usageError } from "@/lib/core/errors";
import type { Selection } from "@/lib/rehearsal/compose";
import type { Concern } from "@/lib/sources/concern";
import { canonicalVersion, labelOf, type Migration } from "@/lib/sources/migration";
import { cannotRun } from "@/lib/sources/scripts/compose";
import { requireMigrations } from "@/lib/sources/sources";
import { concernsOf, obstacleTo } from "@/lib/targets/concerns";
import type { Survey } from "@/lib/targets/survey";
import type { MigrationRequest } from "./plan";

const CODES: Partial<Record<Concern["kind"], string>> = {
  edited: "migration_edited",
  failed: "history_failed",
  "out-of-order": "out_of_order",
};

export function selectMigrations(survey: Survey, request: MigrationRequest): Selection {
  requireMigrations(survey.target.database);
  requireSound(survey, request);
  if (request.origin === "rollback")
    return { direction: "down", migrations: newestApplied(survey, request.steps) };
  return { direction: "up", ...runnable(survey, upTo(survey, survey.standing.pending, request.to)) };
}

function requireSound(survey: Survey, { origin }: MigrationRequest): void {
  const stopping = concernsOf(survey).filter(
    ({ stopsPlans, kind }) => stopsPlans && (origin === "migrations" || kind !== "out-of-order"),
  );
  const [first] = stopping;
  if (!first) return;
  const texts = stopping.slice(0, 5).map(({ text }) => text);
  throw refusal(
    CODES[first.kind] ?? "history_at_odds",
    `${texts.join("\n")} Nothing was changed.`,
    first.wayOut,
  );
}

/** Those of them that come no later than this version. */
export function upTo(
  survey: Survey,
  migrations: readonly Migration[],
  to: string | undefined,
): readonly Migration[] {
  if (to === undefined) return migrations;
  const last = survey.migrations.findIndex(isNamed(to));
  if (last < 0) throw unknownVersion(survey, to);
  const reached = new Set(survey.migrations.slice(0, last + 1));
  return migrations.filter((migration) => reached.has(migration));
}

/** By its version, or by its whole name as its tool shows it. */
export function isNamed(written: string): (migration: Pick<Migration, "version" | "name">) => boolean {
  const wanted = canonicalVersion(written);
  return (migration) => migration.version === wanted || labelOf(migration) === wanted;
}

export function unknownVersion({ target }: Survey, version: string): Error {
  return usageError(
    "unknown_version",
    `${target.database.name} has no migration with version ${version}.`,
    `List them with: signalbox status ${target.name}`,
  );
}

function runnable(survey: Survey, migrations: readonly Migration[]): Pick<Selection, "migrations" | "notes"> {
  for (const [index, migration] of migrations.entries()) {
    const obstacle = obstacleTo(survey, migration);
    if (!obstacle) continue;
    if (index === 0) throw cannotRun(migration, obstacle);
    const note = `It STOPS before ${migration.up.shownAs}, which ${obstacle}. Run that with ${survey.source.title}, and then go on.`;
    return { migrations: migrations.slice(0, index), notes: [note] };
  }
  return { migrations };
}

/** A repeatable migration is never undone. */
function newestApplied({ standing, history, target }: Survey, count: number): Migration[] {
  const undoable = standing.applied.filter(({ isRepeatable }) => !isRepeatable);
  const known = new Set([...undoable, ...standing.missing].map(({ version }) => version));
  const inOrder = history.entries.map(({ version }) => canonicalVersion(version));
  const newest = [...new Set(inOrder)].filter((version) => known.has(version)).slice(-count);
  const gone = standing.missing.findLast(({ version }) => newest.includes(version));
  if (!gone) return undoable.toReversed().slice(0, count);
  throw refusal(
    "migration_missing",
    `${labelOf(gone)} is applied on ${target.name}, but its file is gone, so it cannot be undone. Nothing was changed.`,
    "Restore the file from version control, or check out the branch that has it.",
  );
}
