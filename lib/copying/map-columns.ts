import { usageError } from "@/lib/core/errors";
import { listOf } from "@/lib/core/words";
import type { Dialect } from "@/lib/dialects/dialect";
import type { Encryption, TransferColumn } from "@/lib/dialects/transfer";

export interface ColumnMove {
  /** As the source has it. */
  readonly column: TransferColumn;
  /** What it becomes. */
  readonly type: string;
  readonly encryption?: Encryption;
}

export function mapColumns(
  from: Dialect,
  to: Dialect,
  wanted: readonly Omit<ColumnMove, "type">[],
): ColumnMove[] {
  return wanted.map(({ column, encryption }) => {
    if (!encryption)
      return { column, type: from === to && column.isBuiltIn ? column.type : to.transfer.typeFor(column) };
    if (column.isKey || column.kind === "binary")
      throw usageError("bad_usage", `${column.name} is a key or holds bytes, and cannot be encrypted.`);
    return { column, encryption, type: to.transfer.typeFor({ ...column, kind: "text", size: undefined }) };
  });
}

/** Into a table that is there already. One of its columns that is generated works out its own values. */
export function fitColumns(
  table: string,
  moves: readonly ColumnMove[],
  existing: readonly TransferColumn[],
): ColumnMove[] {
  const counterpartOf = ({ column }: ColumnMove) => existing.find(({ name }) => name === column.name);
  const faults = moves.flatMap((move) => {
    const { name, kind, isKey } = move.column;
    const counterpart = counterpartOf(move);
    if (!counterpart) return [`has no column ${name}`];
    if (counterpart.isKey !== isKey) return [`${isKey ? "lacks" : "has"} ${name} in its primary key`];
    return (counterpart.kind === "binary") === (kind === "binary")
      ? []
      : [`has ${name} as ${counterpart.type}`];
  });
  if (faults.length > 0)
    throw usageError(
      "table_differs",
      `${table} is there already, but ${listOf(faults)}. Nothing was changed.`,
    );
  return moves
    .filter((move) => !counterpartOf(move)?.isGenerated)
    .map((move) => ({ ...move, type: counterpartOf(move)?.type ?? "" }));
}

/** `order` has the names of the columns as the source orders them. */
export function createTable(
  { quoteName, transfer }: Dialect,
  sqlName: string,
  moves: readonly ColumnMove[],
  order: readonly string[],
): string {
  const inOrder = moves.toSorted(
    (left, right) => order.indexOf(left.column.name) - order.indexOf(right.column.name),
  );
  const columns = inOrder.map(({ column, type }) => {
    const isNumbered = column.isNumbered && column === moves[0]?.column;
    return [
      quoteName(column.name),
      type,
      column.isNullable ? "NULL" : "NOT NULL",
      isNumbered && transfer.numbering,
    ]
      .filter(Boolean)
      .join(" ");
  });
  const key = moves.filter(({ column }) => column.isKey).map(({ column }) => quoteName(column.name));
  return `CREATE TABLE ${sqlName} (\n  ${[...columns, `PRIMARY KEY (${key.join(", ")})`].join(",\n  ")}\n)`;
}
