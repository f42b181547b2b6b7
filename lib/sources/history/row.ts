/**
 * A value in a history table. Numbers are text, since they may be of any size. Of a moment in time, only
 * whether there is one matters, so that is true or false.
 */
export type Cell = string | boolean | null | { readonly sql: string };

export type Row = Readonly<Record<string, Cell>>;

/** What a tool does to its history table. An empty `where` is for all rows. */
export type RowChange =
  | { readonly insert: Row }
  | { readonly set: Row; readonly where: Row }
  /** With `lastBy`, only the row that is highest in that column. */
  | { readonly remove: Row; readonly lastBy?: string };

export function matches(row: Row, where: Row): boolean {
  return Object.entries(where).every(([column, cell]) => row[column] === cell);
}

export function textIn(row: Row, column: string): string {
  const cell = row[column];
  return typeof cell === "string" ? cell : "";
}

export function pick(row: Row, columns: readonly string[]): Row {
  return Object.fromEntries(columns.map((column) => [column, row[column] ?? null]));
}

/** The rows as the server will have them. They are oldest first. */
export function rowsAfter(before: readonly Row[], changes: readonly RowChange[]): Row[] {
  let rows = [...before];
  for (const change of changes) {
    if ("insert" in change) rows.push(change.insert);
    else if ("set" in change)
      rows = rows.map((row) => (matches(row, change.where) ? { ...row, ...change.set } : row));
    else {
      const found = rows.filter((row) => matches(row, change.remove));
      const gone = new Set(change.lastBy ? found.slice(-1) : found);
      rows = rows.filter((row) => !gone.has(row));
    }
  }
  return rows;
}
