import type { Session } from "@/lib/connections/session";
import type { ColumnOutline, TableOutline } from "@/lib/schema/outline";

/** Reading and writing whole tables. */
export interface Rows {
  /** The SQL for copying a table. The session is inside a read-only transaction. */
  describe(session: Session, table: TableOutline): Promise<TableCopying>;
  /** Whether old rows get a made-up value for a new NOT NULL column, where another server would fail. */
  readonly fillsRequiredColumns: boolean;
  /** Settings under which copied rows go in as they are, with no foreign key checked. */
  readonly loading: readonly string[];
  /** Statements that add these rows, and leave alone any whose key is taken. Each value is a literal. */
  insertMissing(
    table: TableOutline,
    columns: readonly string[],
    rows: readonly (readonly string[])[],
  ): string[];
  /** A value from a file of data, as a literal for this column. */
  literal(value: RowValue, column: ColumnOutline): string;
  /** Statements that empty those of the tables that hold their own rows, and restart their counters. */
  truncate(tables: readonly TableOutline[]): string[];
}

export interface TableCopying {
  /** An expression over the table as `copied`: its row as a list of literals, in parentheses. */
  readonly tuple: string;
  /** Takes such lists, with commas between them. */
  readonly insert: string;
  /** An expression whose text changes with the rows, and not with the session's settings. */
  readonly checksum: string;
}

/** A number is kept as its text, so that no digit is lost. */
export type RowValue = string | boolean | null | readonly RowValue[] | { readonly json: string };
