import type { Session } from "@/lib/connections/session";
import type { Dialect } from "@/lib/dialects/dialect";
import type { HistoryEntry } from "../migration";

export const HISTORY_TABLE = "signalbox_migrations";

export function createHistory(dialect: Dialect, sqlName: string): string {
  // A failed first migration leaves this table behind on MySQL, and the plan must still be able to run.
  return `CREATE TABLE IF NOT EXISTS ${sqlName} (
  version varchar(64) NOT NULL PRIMARY KEY,
  name varchar(255) NOT NULL,
  checksum varchar(64) NOT NULL,
  applied_at ${dialect.instantType} NOT NULL DEFAULT CURRENT_TIMESTAMP
)`;
}

export function readHistory(session: Session, sqlName: string): Promise<HistoryEntry[]> {
  return session.query<HistoryEntry>(`SELECT version, name, checksum FROM ${sqlName}`);
}

export function writeHistory(dialect: Dialect, sqlName: string, entries: readonly HistoryEntry[]): string[] {
  if (entries.length === 0) return [];
  const rows = entries.map(({ version, name = "", checksum = "" }) => {
    return `  (${[version, name, checksum].map(dialect.quoteText).join(", ")})`;
  });
  return [`INSERT INTO ${sqlName} (version, name, checksum) VALUES\n${rows.join(",\n")}`];
}

export function deleteHistory(dialect: Dialect, sqlName: string, version: string): string {
  return `DELETE FROM ${sqlName} WHERE version = ${dialect.quoteText(version)}`;
}
