import type { ForEachDialect } from "@/lib/core/dialect-name";
import { failure } from "@/lib/core/errors";
import { textIn } from "../history/row";
import type { HistoryTable } from "../history/table";
import { canonicalVersion } from "../migration";

const VERSION_TYPE: ForEachDialect<string> = { postgres: "varchar", mysql: "varchar(128)" };

export const history: HistoryTable = {
  usualName: "schema_migrations",
  pathOption: "search_path",
  columns: { version: "text" },
  key: "version",
  create: ({ dialect, history: { sqlName } }) => [
    `CREATE TABLE IF NOT EXISTS ${sqlName} (version ${VERSION_TYPE[dialect.name]} PRIMARY KEY)`,
  ],
  entriesOf({ migrations, history: { rows } }) {
    const written = new Map(migrations.map(({ version, row }) => [version, row.version]));
    return rows.map((row) => {
      const version = textIn(row, "version");
      // dbmate compares versions as text, so a row for 1 says nothing of the file 001.
      const isAnother = (written.get(canonicalVersion(version)) ?? version) !== version;
      return { version: isAnother ? `"${version}"` : canonicalVersion(version), where: row };
    });
  },
  /** Rails' table has the same name and shape. */
  async requireOwn(session, { dialect, target, migrations, history: { rows } }) {
    const versions = new Set(migrations.map(({ row }) => row.version));
    if (rows.length === 0 || rows.some(({ version }) => versions.has(version))) return;
    const { exists } = await dialect.catalog.locateOwn(session, "ar_internal_metadata");
    if (!exists || target.database.historyTable) return;
    throw failure(
      "foreign_history",
      "it holds none of the files' versions, and ar_internal_metadata is beside it. That is Rails' table.",
    );
  },
};
