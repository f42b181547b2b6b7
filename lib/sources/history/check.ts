import { groupBy } from "@/lib/core/group-by";
import { matches, pick, type Row } from "./row";
import type { HistoryStatements } from "./statements";
import type { HistoryTable } from "./table";

/** The rows that a history table must hold, and no others, in a form that a bundle can test. */
export interface HistoryCheck {
  readonly key: string;
  /** A condition for a row that does not count. */
  readonly except?: string;
  readonly groups: readonly RowGroup[];
}

export interface RowGroup {
  /** A condition that they all meet. */
  readonly having?: string;
  /** Their keys, as literals. */
  readonly keys: readonly string[];
}

export function checkOf(
  table: HistoryTable,
  statements: HistoryStatements,
  rows: readonly Row[],
): HistoryCheck {
  const { key, columns, firstRow } = table;
  const flags = Object.keys(columns).filter((name) => columns[name] === "flag" || columns[name] === "moment");
  const counted = rows.filter((row) => !firstRow || !matches(row, firstRow));
  const byFlags = groupBy(counted, (row) => [statements.condition(pick(row, flags))]);
  const groups = [...byFlags].map(([having, alike]) => ({
    having: having || undefined,
    keys: alike.map((row) => statements.literal(key, row[key] ?? null)).sort(),
  }));
  return { key, except: firstRow && statements.condition(firstRow), groups };
}
