import type { ForEachDialect } from "@/lib/core/dialect-name";
import { ofOwnTable } from "../history/statements";
import type { HistoryContext, HistoryTable } from "../history/table";
import { checksumFor, entriesOf, identityOf } from "./entries";

const USER: ForEachDialect<string> = { postgres: "current_user", mysql: "SUBSTRING_INDEX(USER(), '@', 1)" };

const COLUMNS = `
  installed_rank int NOT NULL,
  version varchar(50),
  description varchar(200) NOT NULL,
  type varchar(20) NOT NULL,
  script varchar(1000) NOT NULL,
  checksum int,
  installed_by varchar(100) NOT NULL,
  installed_on timestamp NOT NULL DEFAULT now(),
  execution_time int NOT NULL,
  success boolean NOT NULL`;

export const history: HistoryTable = {
  usualName: "flyway_schema_history",
  pathOption: "currentSchema",
  columns: {
    installed_rank: "number",
    version: "text",
    description: "text",
    type: "text",
    script: "text",
    checksum: "number",
    success: "flag",
  },
  order: "installed_rank",
  key: "script",
  checksum: "checksum",
  unfinished: { success: false },
  // A bundle is written before it runs, so it cannot know how long that takes.
  filled: ({ name }) => ({ installed_by: USER[name], execution_time: "0" }),
  create,
  entriesOf,
  rowOf: (setting, migration) => ({
    installed_rank: { sql: ofOwnTable("coalesce(max(installed_rank), 0) + 1", setting.history.sqlName) },
    ...migration.row,
    checksum: checksumFor(migration, setting),
  }),
  identityOf: (_, { row }) => identityOf(row),
  // The paid editions add a row of the type UNDO_SQL instead, which the free one cannot read.
  erase: (_setting, _version, where) => ({ remove: where, lastBy: "installed_rank" }),
};

function create({ dialect, history: { sqlName, name } }: HistoryContext): string[] {
  const [key, index] = [`${name}_pk`, `${name}_s_idx`].map(dialect.quoteName);
  const start = `CREATE TABLE IF NOT EXISTS ${sqlName} (${COLUMNS},\n  CONSTRAINT ${key} PRIMARY KEY (installed_rank)`;
  const statements: ForEachDialect<string[]> = {
    postgres: [`${start}\n)`, `CREATE INDEX IF NOT EXISTS ${index} ON ${sqlName} (success)`],
    mysql: [`${start},\n  KEY ${index} (success)\n) ENGINE=InnoDB`],
  };
  return statements[dialect.name];
}
