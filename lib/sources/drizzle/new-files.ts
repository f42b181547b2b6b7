import { existsSync } from "node:fs";
import { join } from "node:path";
import type { ForEachDialect } from "@/lib/core/dialect-name";
import { comment } from "@/lib/dialects/comment";
import { nextVersion, timestamp } from "../next-version";
import { plainText, withCommits } from "../scripts/drafting";
import type { Draft } from "../source";
import { timeOf } from "./concerns";
import { hasFolders } from "./history";
import { JOURNAL, type Journal, readJournal } from "./journal";

export const BREAKPOINT = "--> statement-breakpoint";

const NEW_JOURNAL: ForEachDialect<Journal> = {
  postgres: { version: "7", dialect: "postgresql", entries: [] },
  mysql: { version: "7", dialect: "mysql", entries: [] },
};

const NO_SNAPSHOT = "It has no snapshot, so drizzle-kit generate does not know of these changes.";

export function draft({ database, dialect, earlier, name, remark, up }: Draft): Record<string, string> {
  const statements = withCommits(up).map(plainText).join(`\n${BREAKPOINT}\n`);
  const sql = `${comment(`${remark} ${NO_SNAPSHOT}`)}\n${statements}\n`;
  const when = Math.max(Date.now(), ...earlier.map(({ row }) => timeOf(row) + 1000));
  if (hasFolders(earlier)) return { [`${timestamp(new Date(when))}_${name}/migration.sql`]: sql };

  const path = join(database.migrationFolders[0] ?? "", JOURNAL);
  const journal = existsSync(path) ? readJournal({ path, shownAs: JOURNAL }) : NEW_JOURNAL[dialect.name];
  const idx = journal.entries.length;
  const tag = `${idx > 0 ? nextVersion(earlier) : "0000"}_${name}`;
  const entry = {
    idx,
    version: journal.entries.at(-1)?.version ?? journal.version,
    when,
    tag,
    breakpoints: true,
  };
  const entries = [...journal.entries, entry];
  return { [`${tag}.sql`]: sql, [JOURNAL]: `${JSON.stringify({ ...journal, entries }, null, 2)}\n` };
}
