import { isSameDatabase } from "@/lib/config/address";
import type { Target } from "@/lib/config/project";
import { closest } from "@/lib/core/closest";
import { usageError } from "@/lib/core/errors";
import { listOf } from "@/lib/core/words";
import { comment } from "@/lib/dialects/comment";
import type { Encryption, TableCopy, TransferColumn } from "@/lib/dialects/transfer";
import type { TableOutline } from "@/lib/schema/outline";
import type { Snapshot } from "@/lib/schema/snapshot";
import type { Statement } from "@/lib/sources/step";
import { dialectOf, poolOf } from "@/lib/targets/pools";
import { scopeOf } from "@/lib/targets/survey";
import { type ColumnMove, createTable, fitColumns, mapColumns } from "./map-columns";

export interface CopyChoice {
  readonly tables: readonly string[];
  /** Each is `table.column`, perhaps with `:deterministic`. */
  readonly encrypt?: readonly string[];
}

export interface CopyDesign {
  /** Those that create tables, then one for the rows of each. */
  readonly statements: readonly Statement[];
  /** The quoted names of the tables that it creates. */
  readonly created: readonly string[];
  readonly notes: readonly string[];
}

interface TableDesign {
  readonly create?: string;
  readonly copy: TableCopy;
  readonly moves: readonly ColumnMove[];
}

/** It only looks at the two. */
export async function designCopy(source: Target, target: Target, choice: CopyChoice): Promise<CopyDesign> {
  const { schema } = dialectOf(source);
  const snapshot = await poolOf(source).look((session) =>
    schema.introspect(session, { owners: true, ...scopeOf(source) }),
  );
  const all = schema.outline(snapshot).filter(({ kind }) => kind === "table");
  const tables = parentsFirst(choice.tables.map((name) => findTable(source, all, name)));
  const secrets = (choice.encrypt ?? []).map((written) => secretIn(source, tables, written));
  requireDistinct(tables);

  const designs: TableDesign[] = [];
  for (const table of tables)
    designs.push(
      await designTable(
        source,
        target,
        table,
        secrets.filter((each) => each.table === table),
      ),
    );
  const creating = designs.flatMap(({ create }) =>
    create ? [{ sql: create, role: "migration" as const }] : [],
  );
  const isNew = (_: unknown, index: number) => designs[index]?.create;
  return {
    statements: [
      ...creating,
      ...designs.map((design) => ({ sql: describe(design), copy: design.copy, role: "migration" as const })),
    ],
    created: designs.filter(isNew).map(({ copy }) => copy.to),
    notes: tables.filter(isNew).flatMap((table) => leftBehind(snapshot, table)),
  };
}

function findTable({ name: source }: Target, tables: readonly TableOutline[], wanted: string): TableOutline {
  const [table, another] = tables.filter(({ name, bareName }) => name === wanted || bareName === wanted);
  if (table && !another) return table;
  if (table && another)
    throw usageError(
      "bad_usage",
      `${source} has several tables named ${wanted}.`,
      `Name one with its schema, as ${table.name}.`,
    );
  const meant = closest(
    wanted,
    tables.map(({ bareName }) => bareName),
  );
  throw usageError("unknown_table", `${source} has no table ${wanted}.`, meant && `Did you mean ${meant}?`);
}

function requireDistinct(tables: readonly TableOutline[]): void {
  if (tables.length === 0) throw usageError("bad_usage", "No table was chosen.");
  const twice = tables.find(
    ({ bareName }, index) => tables.findIndex((other) => other.bareName === bareName) < index,
  );
  if (twice) throw usageError("bad_usage", `Two of the tables would both become ${twice.bareName}.`);
}

/** A table that exists may have foreign keys. Within a cycle, the order is as given. */
function parentsFirst(tables: readonly TableOutline[]): TableOutline[] {
  const [ordered, seen] = [[] as TableOutline[], new Set<TableOutline>()];
  const visit = (table: TableOutline) => {
    if (seen.has(table)) return;
    seen.add(table);
    for (const parent of tables) if (table.references.some((key) => key.table === parent.id)) visit(parent);
    ordered.push(table);
  };
  for (const table of tables) visit(table);
  return ordered;
}

interface Secret {
  readonly table: TableOutline;
  readonly column: string;
  readonly encryption: Encryption;
}

function secretIn(source: Target, tables: readonly TableOutline[], written: string): Secret {
  const [, name = "", column = "", deterministic] = /^(.*)\.(.*?)(:deterministic)?$/s.exec(written) ?? [];
  const table = tables.find((each) => each.name === name || each.bareName === name);
  if (table?.columns.some((each) => each.name === column))
    return { table, column, encryption: deterministic ? "deterministic" : "random" };
  throw usageError(
    "unknown_column",
    `${written} is no column of the tables that are copied from ${source.name}.`,
    "Write it as TABLE.COLUMN.",
  );
}

async function designTable(
  source: Target,
  target: Target,
  table: TableOutline,
  secrets: readonly Secret[],
): Promise<TableDesign> {
  const [from, to] = [dialectOf(source), dialectOf(target)];
  const columns = await poolOf(source).look((session) => from.transfer.describe(session, table.sqlName));
  if (!columns.some(({ isKey }) => isKey)) {
    throw usageError(
      "no_key",
      `${table.name} has no primary key, by which its rows could be checked and a copy resumed.`,
      "Give it one first.",
    );
  }
  const { sqlName, existing } = await poolOf(target).look(async (session) => {
    const location = await to.catalog.locateOwn(session, table.bareName);
    return {
      ...location,
      existing: location.exists ? await to.transfer.describe(session, location.sqlName) : undefined,
    };
  });
  if (isSameDatabase(source.address, target.address) && sqlName === table.sqlName)
    throw usageError("bad_usage", `${table.name} would be copied onto itself.`);
  const encryptionOf = ({ name }: TransferColumn) =>
    secrets.find(({ column }) => column === name)?.encryption;
  const mapped = mapColumns(
    from,
    to,
    columns.map((column) => ({ column, encryption: encryptionOf(column) })),
  );
  const moves = existing ? fitColumns(sqlName, mapped, existing) : mapped;

  const order = table.columns.map(({ name }) => name);
  const planned = moves.map(({ column: { name, type }, encryption }) => ({ name, type, encryption }));
  return {
    create: existing ? undefined : createTable(to, sqlName, moves, order),
    copy: {
      source: source.name,
      name: table.name,
      from: table.sqlName,
      to: sqlName,
      columns: planned,
      passedOver: columns.length - planned.length,
    },
    moves,
  };
}

function describe({ copy, moves }: TableDesign): string {
  const lines = moves.map(
    ({ column, type, encryption }) =>
      `  ${column.name}: ${column.type} -> ${type}${encryption ? `, ENCRYPTED (${encryption})` : ""}`,
  );
  return [`Copies the rows of ${copy.name} from ${copy.source} into ${copy.to}`, ...lines]
    .map((line) => comment(line))
    .join("\n");
}

function leftBehind({ objects }: Snapshot, { id, name }: TableOutline): string[] {
  const parts = objects.filter(
    ({ parent, kind }) => parent === id && !["column", "primary key", "identity"].includes(kind),
  );
  const others =
    parts.length > 0
      ? `, and ${listOf(
          parts.map(({ kind, bareName }) => `${kind} ${bareName}`),
          20,
        )},`
      : "";
  return [
    `The defaults of ${name}${others} are not made. To have them, create the table first, or add them by a migration.`,
  ];
}
