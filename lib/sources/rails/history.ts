import type { Database, Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import type { Dialect } from "@/lib/dialects/dialect";
import type { HistoryEntry } from "../migration";
import type { EnvironmentRecord } from "../source";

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

/** What Rails.env is to be, and what ar_internal_metadata is to say. */
export function railsEnvironmentOf({ database, environment }: Target): string {
  return database.rails?.env.RAILS_ENV ?? (environment || "development");
}

export const environment: EnvironmentRecord = {
  async read(session, { catalog, quoteName }, { database }) {
    const { sqlName, exists } = await catalog.locate(session, ownTables(database)[1]);
    const sql = `SELECT ${quoteName("value")} FROM ${sqlName} WHERE ${quoteName("key")} = 'environment'`;
    const [row] = exists ? await session.query<{ value: string }>(sql) : [];
    return row?.value;
  },
  async record(session, dialect, target) {
    const [, table] = ownTables(target.database);
    const { exists } = await dialect.catalog.locate(session, table);
    if (exists) await session.execute(recordEnvironment(dialect, table, railsEnvironmentOf(target)));
  },
};
