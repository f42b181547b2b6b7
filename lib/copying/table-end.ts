import type { PinnedSession } from "@/lib/connections/session";
import type { Dialect } from "@/lib/dialects/dialect";
import type { TextRow, TransferColumn, TransferTable } from "@/lib/dialects/transfer";

/** A table at one end of a copy. The columns of its key come first. */
export class TableEnd implements TransferTable {
  readonly dialect: Dialect;
  readonly session: PinnedSession;
  readonly sqlName: string;
  readonly columns: readonly TransferColumn[];
  readonly keys: readonly TransferColumn[];

  constructor(dialect: Dialect, session: PinnedSession, { sqlName, columns }: TransferTable) {
    this.dialect = dialect;
    this.session = session;
    this.sqlName = sqlName;
    this.columns = columns;
    this.keys = columns.filter(({ isKey }) => isKey);
  }

  async count(): Promise<number> {
    const [row] = await this.session.query<{ n: string }>(`SELECT count(*) AS n FROM ${this.sqlName}`);
    return Number(row?.n);
  }

  /** In the order of the key. */
  readAfter(last: TextRow | undefined, limit: number): Promise<TextRow[]> {
    const where = last ? `WHERE ${this.#beyond(last)}` : "";
    return this.dialect.transfer.read(
      this.session,
      this,
      `${where} ORDER BY ${this.#names().join(", ")} LIMIT ${limit}`,
    );
  }

  /** Those with the keys of these rows. */
  find(rows: readonly TextRow[]): Promise<TextRow[]> {
    const tuples = rows.map((row) => `(${this.#literals(row).join(", ")})`);
    return this.dialect.transfer.read(
      this.session,
      this,
      `WHERE (${this.#names().join(", ")}) IN (${tuples.join(", ")})`,
    );
  }

  /** It gives the rows as they were stored. */
  async insert(rows: readonly TextRow[]): Promise<TextRow[]> {
    return (await this.dialect.transfer.insert(this.session, this, rows)) ?? this.find(rows);
  }

  /** Spelt out, since MariaDB uses no index to compare two rows. */
  #beyond(last: TextRow): string {
    const [names, values] = [this.#names(), this.#literals(last)];
    const ways = names.map((name, index) => {
      const same = names.slice(0, index).map((earlier, at) => `${earlier} = ${values[at]}`);
      return `(${[...same, `${name} > ${values[index]}`].join(" AND ")})`;
    });
    return `${names[0]} >= ${values[0]} AND (${ways.join(" OR ")})`;
  }

  /** With the table's, so that none is taken for a name of the query's own. */
  #names(): string[] {
    return this.keys.map(({ name }) => `${this.sqlName}.${this.dialect.quoteName(name)}`);
  }

  #literals(row: TextRow): string[] {
    return this.keys.map((column, at) => this.dialect.transfer.literal(column, row[at] ?? ""));
  }
}
