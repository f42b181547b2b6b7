import type { Database } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import type { Dialect } from "@/lib/dialects/dialect";
import type { HistoryEntry } from "../migration";

const HISTORY_TABLE = "schema_migrations";
const METADATA_TABLE = "ar_internal_metadata";

/** Both take the application's table prefix and suffix. */
export function ownTables({ historyTable = HISTORY_TABLE }: Database): [string, string] {
  const hasUsualStem = historyTable.includes(HISTORY_TABLE);
  return [historyTable, hasUsualStem ? historyTable.replace(HISTORY_TABLE, METADATA_TABLE) : METADATA_TABLE];
}

export function readHistory(session: Session, sqlName: string): Promise<HistoryEntry[]> {
  return session.query<HistoryEntry>(`SELECT version FROM ${sqlName}`);
}

export function writeHistory(dialect: Dialect, sqlName: string, entries: readonly HistoryEntry[]): string[] {
  if (entries.length === 0) return [];
  const rows = entries.map(({ version }) => `  (${dialect.quoteText(version)})`);
  return [`INSERT INTO ${sqlName} (version) VALUES\n${rows.join(",\n")}`];
}

/** Rails reads this row before a destructive task, to protect production. One that is there stays. */
export function recordEnvironment(
  { quoteName, quoteText }: Dialect,
  table: string,
  environment: string,
): string {
  const key = quoteName("key");
  return `INSERT INTO ${quoteName(table)} (${key}, ${quoteName("value")}, created_at, updated_at)
SELECT 'environment', ${quoteText(environment)}, CURRENT_TIMESTAMP, CURRENT_TIMESTAMP
FROM (SELECT 1) AS once
WHERE NOT EXISTS (SELECT 1 FROM ${quoteName(table)} WHERE ${key} = 'environment')`;
}
