import type { Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import { failure, usageError } from "@/lib/core/errors";
import { listOf } from "@/lib/core/words";
import type { Dialect, PlacedTable } from "@/lib/dialects/dialect";
import { compareVersions } from "../migration";
import { type Cell, type Row, textIn } from "./row";
import type { ColumnKind, HistoryTable, StoredHistory } from "./table";

/** Of the three tools whose table is `schema_migrations`, only golang-migrate has this column. */
const TELLTALE = "dirty";

export function historyNameOf({ usualName }: HistoryTable, { historyTable }: Target["database"]): string {
  return historyTable ?? usualName;
}

/** The schema that the tool keeps its table in, and makes if need be. A tenant's history is in its own. */
export function historySchemaOf(table: HistoryTable, target: Target): string | undefined {
  if (target.tenant?.schema) return undefined;
  return target.database.historySchema ?? table.usualSchema ?? pathInUrl(table, target)?.[0];
}

export function pathInUrl({ pathOption }: HistoryTable, { address }: Target): string[] | undefined {
  const written = pathOption && address.options[pathOption];
  return written ? written.split(",").map((schema) => schema.trim().replace(/^"(.*)"$/, "$1")) : undefined;
}

export function locateHistory(
  session: Session,
  { catalog }: Dialect,
  target: Target,
  table: HistoryTable,
): Promise<PlacedTable> {
  const name = historyNameOf(table, target.database);
  if (table.takesQualifiedName && name.includes(".")) throw qualifiedName(target, name);
  const schema = historySchemaOf(table, target);
  if (schema) return catalog.locateIn(session, schema, name);
  const searches = table.searchesPath && !target.tenant?.schema;
  return searches ? catalog.locate(session, name) : catalog.locateOwn(session, name);
}

function qualifiedName({ database }: Target, name: string): Error {
  return usageError(
    "config_invalid",
    `databases.${database.name}.history_table is ${name}, which has a schema in it.`,
    "Give the schema as history_schema, and only the table as history_table.",
  );
}

/** Of a table that exists. It throws if that is another tool's. */
export async function readRows(
  session: Session,
  { catalog }: Dialect,
  table: HistoryTable,
  sqlName: string,
): Promise<Pick<StoredHistory, "columns" | "rows">> {
  const columns = await catalog.columnsOf(session, sqlName);
  requireOwnShape(table, columns);
  const wanted = Object.entries(table.columns).filter(([name]) => columns.includes(name));
  const query = `SELECT ${wanted.map(([name]) => name).join(", ")} FROM ${sqlName}`;
  const found = await session.query<Record<string, unknown>>(
    table.order ? `${query} ORDER BY ${table.order}` : query,
  );
  const rows = found.map(
    (raw): Row => Object.fromEntries(wanted.map(([name, kind]) => [name, cellOf(kind, raw[name])])),
  );
  if (!table.order)
    rows.sort((left, right) => compareVersions(textIn(left, table.key), textIn(right, table.key)));
  return { columns, rows };
}

function cellOf(kind: ColumnKind, value: unknown): Cell {
  if (kind === "moment") return value !== null;
  if (kind === "flag") return Number(value) !== 0;
  return value === null ? null : String(value);
}

function requireOwnShape(
  { columns: expected, optionalColumns = [] }: HistoryTable,
  found: readonly string[],
): void {
  const wanted = Object.keys(expected).filter((name) => !optionalColumns.includes(name));
  const isGolangs = found.includes(TELLTALE) && !wanted.includes(TELLTALE);
  if (!isGolangs && wanted.every((name) => found.includes(name))) return;
  const has = `it has the columns ${listOf(found, 12)}, where ${listOf(wanted, 12)} were expected`;
  throw failure("foreign_history", `${has}.${ownerOf(found)}`);
}

function ownerOf(columns: readonly string[]): string {
  if (columns.includes(TELLTALE)) return " That is golang-migrate's table.";
  return columns.join() === "version" ? " That is the table of Rails or of dbmate." : "";
}
