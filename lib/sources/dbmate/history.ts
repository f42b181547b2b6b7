import { basename } from "node:path";
import type { ForEachDialect } from "@/lib/core/dialect-name";
import { failure } from "@/lib/core/errors";
import { type Row, textIn } from "../history/row";
import type { HistoryTable } from "../history/table";
import { canonicalVersion, compareTexts, type Migration } from "../migration";

const VERSION_TYPE: ForEachDialect<string> = { postgres: "varchar", mysql: "varchar(128)" };

export const history: HistoryTable = {
  usualName: "schema_migrations",
  pathOption: "search_path",
  takesQualifiedName: true,
  columns: { version: "text" },
  key: "version",
  create: ({ dialect, history: { sqlName } }) => [
    `CREATE TABLE IF NOT EXISTS ${sqlName} (version ${VERSION_TYPE[dialect.name]} PRIMARY KEY)`,
  ],
  entriesOf({ migrations, history: { rows } }) {
    const written = new Map(migrations.map(({ version, row }) => [version, row.version]));
    return inFileOrder(rows, migrations).map((row) => {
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

/** dbmate goes by the files' names as text, both ways, so that 10_b.sql comes before 9_a.sql. */
function inFileOrder(rows: readonly Row[], migrations: readonly Migration[]): Row[] {
  const names = new Map(migrations.map(({ row, up }) => [row.version, basename(up.path)]));
  const nameOf = (row: Row) => names.get(row.version) ?? `${textIn(row, "version")}_`;
  return rows.toSorted((left, right) => compareTexts(nameOf(left), nameOf(right)));
}
