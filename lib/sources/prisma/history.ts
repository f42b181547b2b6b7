import type { ForEachDialect } from "@/lib/core/dialect-name";
import { textIn } from "../history/row";
import type { HistoryContext, HistoryTable } from "../history/table";
import type { HistoryEntry } from "../migration";
import { hashOfBytes, isHashOf } from "../scripts/file-hash";
import { splitNames } from "../scripts/split-names";

const SPELLING: ForEachDialect<Record<"moment" | "byDefault" | "count" | "options" | "id" | "now", string>> =
  {
    postgres: {
      moment: "timestamptz",
      byDefault: "now()",
      count: "integer",
      options: "",
      id: "gen_random_uuid()",
      now: "now()",
    },
    mysql: {
      moment: "datetime(3)",
      byDefault: "CURRENT_TIMESTAMP(3)",
      count: "integer unsigned",
      options: " DEFAULT CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci",
      id: "UUID()",
      now: "UTC_TIMESTAMP(3)",
    },
  };

export const history: HistoryTable = {
  usualName: "_prisma_migrations",
  pathOption: "schema",
  columns: {
    migration_name: "text",
    checksum: "text",
    finished_at: "moment",
    rolled_back_at: "moment",
    applied_steps_count: "number",
  },
  order: "started_at, migration_name",
  key: "migration_name",
  checksum: "checksum",
  unfinished: { finished_at: false, applied_steps_count: "0" },
  abandoned: { rolled_back_at: true },
  marked: { applied_steps_count: "0", logs: "" },
  now: { postgres: SPELLING.postgres.now, mysql: SPELLING.mysql.now },
  filled: ({ name }) => ({ id: SPELLING[name].id, started_at: SPELLING[name].now }),
  create({ dialect, history: { sqlName } }) {
    const { moment, byDefault, count, options } = SPELLING[dialect.name];
    return [
      `CREATE TABLE IF NOT EXISTS ${sqlName} (
  id varchar(36) PRIMARY KEY NOT NULL,
  checksum varchar(64) NOT NULL,
  finished_at ${moment},
  migration_name varchar(255) NOT NULL,
  logs text,
  rolled_back_at ${moment},
  started_at ${moment} NOT NULL DEFAULT ${byDefault},
  applied_steps_count ${count} NOT NULL DEFAULT 0
)${options}`,
    ];
  },
  rowOf: (_, { up, row }) => ({
    ...row,
    checksum: hashOfBytes(up),
    finished_at: true,
    rolled_back_at: false,
    applied_steps_count: "1",
  }),
  identityOf: (_, { row }) => ({ ...row, rolled_back_at: false }),
  entriesOf,
};

function entriesOf({ migrations, history: { rows } }: HistoryContext): HistoryEntry[] {
  const onFile = new Map(migrations.map((each) => [textIn(each.row, "migration_name"), each]));
  const live = rows.filter((row) => !row.rolled_back_at);
  const nameOf = splitNames([...onFile.keys(), ...live.map((row) => textIn(row, "migration_name"))]);
  const entries = new Map<string, HistoryEntry>();
  for (const row of live) {
    const [folder, checksum] = [textIn(row, "migration_name"), textIn(row, "checksum")];
    const migration = onFile.get(folder);
    const { version, name } = migration ?? nameOf(folder);
    const where = { migration_name: folder, rolled_back_at: false };
    // One row that has failed stops Prisma, whatever the others of that name say.
    if (!row.finished_at)
      entries.set(folder, { version, name, state: "failed", where: { ...where, finished_at: false } });
    else if (!entries.has(folder)) {
      const isSame = migration && isHashOf(checksum, migration.up);
      entries.set(folder, { version, name, checksum: isSame ? migration.up.checksum : checksum, where });
    }
  }
  return [...entries.values()];
}
