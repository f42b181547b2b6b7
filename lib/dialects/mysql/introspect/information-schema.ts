import { groupBy } from "@/lib/core/group-by";
import { compareText } from "@/lib/schema/order";
import { quoteEscaped } from "../quote";
import type { Catalog } from "./catalog";
import { type Clause, readColumnClauses, readForeignKeyClauses, readIndexClauses } from "./listed-clauses";
import { showCreate } from "./show-create";
import { NAME } from "./syntax";
import { cutUp, type TableText } from "./table-text";

const TABLES = `
  SELECT table_name AS name,
         engine AS engine,
         table_collation AS collation,
         create_options AS options,
         table_comment AS comment
  FROM information_schema.tables
  WHERE table_schema = DATABASE() AND table_type = 'BASE TABLE'`;

const CHECKED_TABLES = `
  SELECT DISTINCT table_name AS name
  FROM information_schema.table_constraints
  WHERE table_schema = DATABASE() AND constraint_type = 'CHECK'`;

type TableRow = Readonly<Record<"name" | "engine" | "collation" | "options" | "comment", string>>;

const CHECK = new RegExp(`^CONSTRAINT ${NAME} CHECK `);

/**
 * MySQL's tables in a fixed number of queries. information_schema garbles expressions and binary defaults,
 * and omits full-text parsers, so the tables that have one of those are also read with SHOW CREATE TABLE.
 */
export async function readFromInformationSchema(catalog: Catalog): Promise<TableText[]> {
  const { session } = catalog;
  const tables = await session.query<TableRow>(TABLES);
  const checked = new Set((await session.query<{ name: string }>(CHECKED_TABLES)).map(({ name }) => name));
  const listed = [
    ...(await readColumnClauses(catalog)),
    ...(await readIndexClauses(catalog)),
    ...(await readForeignKeyClauses(catalog)),
  ];
  const clauses = groupBy(listed, ({ table }) => [table]);

  const needsShowing = ({ name, engine, options }: TableRow) =>
    checked.has(name) ||
    !engine ||
    /partitioned/.test(options) ||
    /MRG|FEDERATED/.test(engine) ||
    clauses.get(name)?.some(({ sql }) => sql === undefined);
  tables.sort((left, right) => compareText(left.name, right.name));
  const shown = await showCreate(
    catalog,
    "table",
    tables.filter(needsShowing).map(({ name }) => name),
  );

  return tables.flatMap((table) => {
    const sql = shown.get(table.name)?.sql;
    if (needsShowing(table) && !sql) return [];
    return [toText(table, clauses.get(table.name) ?? [], sql ? cutUp(table.name, sql) : undefined)];
  });
}

/** A clause is always taken from the same source, so that it reads the same whatever else its table has. */
function toText(table: TableRow, listed: readonly Clause[], shown: TableText | undefined): TableText {
  const exact = shown?.clauses ?? [];
  const clauses = listed.flatMap(
    ({ start, sql }) => sql ?? exact.find((clause) => clause.startsWith(start)) ?? [],
  );
  const options = [
    `ENGINE=${table.engine} COLLATE=${table.collation}`,
    table.options,
    table.comment && `COMMENT=${quoteEscaped(table.comment)}`,
  ];
  return {
    name: table.name,
    clauses: [...clauses, ...exact.filter((clause) => CHECK.test(clause))],
    options: /MRG|FEDERATED/.test(table.engine) && shown ? shown.options : options.join(" "),
    partitioning: shown?.partitioning,
  };
}
