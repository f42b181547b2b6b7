import type { Graph } from "@/lib/schema/graph";
import { quoteName } from "../quote";
import { declareColumn } from "./column";
import type { Column, MysqlObject, Table } from "./objects";

/** What switches an option off. The rest take DEFAULT. */
const RESETS: Readonly<Record<string, string>> = {
  AVG_ROW_LENGTH: "0",
  CHECKSUM: "0",
  COMMENT: "''",
  COMPRESSION: "''",
  DELAY_KEY_WRITE: "0",
  ENCRYPTION: "'N'",
  INSERT_METHOD: "NO",
  KEY_BLOCK_SIZE: "0",
  MAX_ROWS: "0",
  MIN_ROWS: "0",
  UNION: "()",
};

/** The columns' own definitions are objects of their own, so only their order is here. */
export function describeTable(table: Omit<Table, "definition">): string {
  return wrap(table, `(${table.columns.map(quoteName).join(", ")})`);
}

export function createTable(table: Table, graph: Graph<MysqlObject>): string {
  const columns = columnsOf(table, graph).map((column) => declareColumn(column, table.collation));
  const others = graph
    .partsOf(table.id)
    .filter(({ form }) => ["index", "foreign key", "check"].includes(form));
  const clauses = [...columns, ...others.map(({ definition }) => definition)];
  return wrap(table, `(\n  ${clauses.join(",\n  ")}\n)`);
}

function wrap(table: Omit<Table, "definition">, body: string): string {
  const { bareName, options, versioned, partitioning } = table;
  const settings = [...optionChanges({}, options), defaultCollation(table)];
  if (versioned) settings.push("WITH SYSTEM VERSIONING");
  return `CREATE TABLE ${quoteName(bareName)} ${body} ${settings.join(" ")}${partitioning ? `\n${partitioning}` : ""}`;
}

export function defaultCollation({ collation }: Pick<Table, "collation">): string {
  return `DEFAULT CHARSET=${collation.charset} COLLATE=${collation.name}`;
}

export function optionChanges(from: Table["options"], to: Table["options"]): string[] {
  const lost = Object.keys(from).filter((name) => !(name in to));
  const set = Object.entries(to).filter(([name, value]) => from[name] !== value);
  return [
    ...set.map(([name, value]) => `${name}=${value}`),
    ...lost.map((name) => `${name}=${RESETS[name] ?? "DEFAULT"}`),
  ];
}

/** In the table's order. One that the table does not list, as when only some changes are chosen, comes last. */
export function columnsOf(table: Table, graph: Graph<MysqlObject>): Column[] {
  const positions = new Map(table.columns.map((name, position) => [name.toLowerCase(), position]));
  const positionOf = ({ bareName }: Column) => positions.get(bareName.toLowerCase()) ?? positions.size;
  const columns = graph.partsOf(table.id).filter((part) => part.form === "column");
  return columns.sort((left, right) => positionOf(left) - positionOf(right));
}
