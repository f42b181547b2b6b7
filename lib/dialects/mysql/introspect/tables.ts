import { compareText } from "@/lib/schema/order";
import { type MysqlObject, type Table, tableId } from "../ddl/objects";
import { describeTable } from "../ddl/table";
import { type Catalog, collationOf, relationsOfType } from "./catalog";
import { parseColumn } from "./columns";
import { readFromInformationSchema } from "./information-schema";
import { parseKey } from "./keys";
import { showCreate } from "./show-create";
import { withoutQuoted } from "./syntax";
import { cutUp, parseOptions, type TableText } from "./table-text";

/** Options that describe the server's disks or hold a password. */
const NOT_COMPARED = ["CONNECTION", "DATA DIRECTORY", "INDEX DIRECTORY"];

const PART_ORDER = ["column", "primary key", "index", "foreign key", "check", "period"];

/** Each table, followed by its parts. */
export async function readTables(catalog: Catalog): Promise<MysqlObject[]> {
  const read = catalog.server.flavour === "MariaDB" ? readShown : readFromInformationSchema;
  const texts = await read(catalog);
  return texts.flatMap((text) => toObjects(text, catalog));
}

/** MariaDB can show any number of tables in one query, and shows more than its information_schema has. */
async function readShown(catalog: Catalog): Promise<TableText[]> {
  const shown = await showCreate(
    catalog,
    "table",
    relationsOfType(catalog, "BASE TABLE", "SYSTEM VERSIONED"),
  );
  return [...shown].map(([name, { sql }]) => cutUp(name, sql));
}

function toObjects(text: TableText, catalog: Catalog): MysqlObject[] {
  const { name, partitioning } = text;
  const { CHARSET, COLLATE, AUTO_INCREMENT: _counter, ...options } = parseOptions(text.options);
  const collation = collationOf(catalog, CHARSET, COLLATE) ?? { charset: "binary", name: "binary" };
  const parts = text.clauses.flatMap((clause) => {
    const part = parseColumn(clause, name, collation, catalog) ?? parseKey(clause, name);
    if (!part) catalog.notCompared.push({ kind: "table", name, reason: `This is not understood: ${clause}` });
    return part ?? [];
  });

  const keywords = withoutQuoted(text.options);
  for (const option of [...NOT_COMPARED, "TABLESPACE"].filter((each) => keywords.includes(each))) {
    catalog.notCompared.push({ kind: "table", name, reason: `Its ${option} belongs to the server.` });
  }
  const table: Omit<Table, "definition"> = {
    form: "table",
    id: tableId(name),
    kind: "table",
    name,
    bareName: name,
    dependsOn: [],
    columns: parts.filter(({ form }) => form === "column").map(({ bareName }) => bareName),
    collation,
    options: comparedOf(options),
    versioned: keywords.includes("WITH SYSTEM VERSIONING"),
    partitioning,
  };
  return [{ ...table, definition: describeTable(table) }, ...parts.sort(byKindAndName)];
}

function comparedOf(options: Table["options"]): Table["options"] {
  // A table that has left Aria still shows this, to no effect, and nothing resets it.
  const dead = options.ENGINE === "Aria" ? [] : ["PAGE_CHECKSUM"];
  const skipped = [...NOT_COMPARED, ...dead];
  return Object.fromEntries(Object.entries(options).filter(([option]) => !skipped.includes(option)));
}

/** Columns keep their order. That of indexes is an accident of their history. */
function byKindAndName(left: MysqlObject, right: MysqlObject): number {
  const byKind = PART_ORDER.indexOf(left.kind) - PART_ORDER.indexOf(right.kind);
  return byKind || (left.form === "column" ? 0 : compareText(left.id, right.id));
}
