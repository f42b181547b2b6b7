import type { Database, Target } from "@/lib/config/project";
import type { ForEachDialect } from "@/lib/core/dialect-name";
import type { Dialect } from "@/lib/dialects/dialect";
import type { HistoryTable } from "../history/table";
import type { EnvironmentRecord } from "../source";

const HISTORY_TABLE = "schema_migrations";
const METADATA_TABLE = "ar_internal_metadata";

/** Both take the application's table prefix and suffix. */
export function ownTables({ historyTable = HISTORY_TABLE }: Database): [string, string] {
  const hasUsualStem = historyTable.includes(HISTORY_TABLE);
  return [historyTable, hasUsualStem ? historyTable.replace(HISTORY_TABLE, METADATA_TABLE) : METADATA_TABLE];
}

const VERSION_TYPE: ForEachDialect<string> = { postgres: "character varying", mysql: "varchar(255)" };

export const history: HistoryTable = {
  usualName: HISTORY_TABLE,
  searchesPath: true,
  columns: { version: "text" },
  key: "version",
  // Only for marking. Before a migration, Rails makes its tables itself.
  create: ({ dialect, history: { sqlName } }) => [
    `CREATE TABLE IF NOT EXISTS ${sqlName} (version ${VERSION_TYPE[dialect.name]} NOT NULL PRIMARY KEY)`,
  ],
  entriesOf: ({ history }) =>
    history.rows.map(({ version = null }) => ({ version: String(version), where: { version } })),
};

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
