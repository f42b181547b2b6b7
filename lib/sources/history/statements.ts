import type { Dialect } from "@/lib/dialects/dialect";
import type { Cell, Row, RowChange } from "./row";
import type { HistoryTable, StoredHistory } from "./table";

/** Writes the SQL that changes a history table. */
export class HistoryStatements {
  readonly #table: HistoryTable;
  readonly #dialect: Dialect;
  readonly #history: StoredHistory;

  constructor(table: HistoryTable, dialect: Dialect, history: StoredHistory) {
    this.#table = table;
    this.#dialect = dialect;
    this.#history = history;
  }

  of(change: RowChange): string {
    const { sqlName } = this.#history;
    if ("insert" in change) return this.insert([change.insert]);
    if ("set" in change) {
      const settings = Object.entries(change.set).map(
        ([name, cell]) => `${name} = ${this.literal(name, cell)}`,
      );
      return `UPDATE ${sqlName} SET ${settings.join(", ")}${this.#where(change.where)}`;
    }
    const { remove, lastBy } = change;
    if (!lastBy) return `DELETE FROM ${sqlName}${this.#where(remove)}`;
    const last = ofOwnTable(`max(${lastBy})`, sqlName + this.#where(remove));
    return `DELETE FROM ${sqlName} WHERE ${lastBy} = ${last}`;
  }

  /** The rows all have the same columns. */
  insert(rows: readonly Row[]): string {
    const { columns: present, sqlName } = this.#history;
    const isThere = (name: string) => present.includes(name) || present.length === 0;
    const names = Object.keys(rows[0] ?? {}).filter(isThere);
    const filled = this.#table.filled?.(this.#dialect) ?? {};
    const lines = rows.map((row) => {
      const values = names.map((name) => this.literal(name, row[name] ?? null));
      return `  (${[...values, ...Object.values(filled)].join(", ")})`;
    });
    return `INSERT INTO ${sqlName} (${[...names, ...Object.keys(filled)].join(", ")}) VALUES\n${lines.join(",\n")}`;
  }

  /** The same, for a row that may be there already. */
  insertOnce(row: Row): string {
    const { sqlName } = this.#history;
    const values = Object.entries(row).map(([name, cell]) => this.literal(name, cell));
    return `INSERT INTO ${sqlName} (${Object.keys(row).join(", ")})
SELECT ${values.join(", ")} FROM (SELECT 1) AS once
WHERE NOT EXISTS (SELECT 1 FROM ${sqlName})`;
  }

  /** Empty for a row with no columns. */
  condition(row: Row): string {
    const tests = Object.entries(row).map(([name, cell]) => {
      if (this.#table.columns[name] === "moment") return `${name} IS ${cell ? "NOT NULL" : "NULL"}`;
      return cell === null ? `${name} IS NULL` : `${name} = ${this.literal(name, cell)}`;
    });
    return tests.join(" AND ");
  }

  literal(column: string, cell: Cell): string {
    const kind = this.#table.columns[column];
    if (cell === null) return "NULL";
    if (typeof cell === "object") return cell.sql;
    if (kind === "moment")
      return cell ? (this.#table.now?.[this.#dialect.name] ?? "CURRENT_TIMESTAMP") : "NULL";
    if (typeof cell === "boolean") return cell ? "TRUE" : "FALSE";
    return kind === "number" && /^-?\d+$/.test(cell) ? cell : this.#dialect.quoteText(cell);
  }

  #where(row: Row): string {
    const condition = this.condition(row);
    return condition && ` WHERE ${condition}`;
  }
}

/** MySQL lets a statement read the table that it changes only through a derived table. */
export function ofOwnTable(expression: string, from: string): string {
  return `(SELECT found FROM (SELECT ${expression} AS found FROM ${from}) AS own)`;
}
