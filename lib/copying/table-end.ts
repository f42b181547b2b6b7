import type { PinnedSession } from "@/lib/connections/session";
import type { Dialect } from "@/lib/dialects/dialect";
import type { TextRow, TransferColumn, TransferTable } from "@/lib/dialects/transfer";

/** However wide its rows turn out to be, a batch holds no more than this, or is one row. */
const MOST_BYTES = 4_000_000;

/** A table at one end of a copy. The columns of its key come first. */
export class TableEnd implements TransferTable {
  readonly dialect: Dialect;
  readonly session: PinnedSession;
  readonly sqlName: string;
  readonly columns: readonly TransferColumn[];
  readonly keys: readonly TransferColumn[];

  /** The bytes of its widest row, once it has been counted. */
  #widest = Number.POSITIVE_INFINITY;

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

  /** As `count`, and notes the widest row, which spares `fit` its query for most tables. */
  async measure(): Promise<number> {
    const sql = `SELECT count(*) AS n, max(${this.#width()}) AS widest FROM ${this.sqlName}`;
    const [row] = await this.session.query<{ n: string; widest: string | null }>(sql);
    this.#widest = Number(row?.widest);
    return Number(row?.n);
  }

  /** How many of the next `wanted` rows can be held in memory at once. */
  async fit(last: TextRow | undefined, wanted: number): Promise<number> {
    if (wanted * this.#widest <= MOST_BYTES) return wanted;
    const sql = `SELECT ${this.#width()} AS bytes FROM ${this.sqlName} ${this.batchAfter(last, wanted)}`;
    let total = 0;
    for (const [index, { bytes }] of (await this.session.query<{ bytes: string }>(sql)).entries()) {
      total += Number(bytes);
      if (total > MOST_BYTES) return Math.max(1, index);
    }
    return wanted;
  }

  /** In the order of the key. */
  async readAfter(last: TextRow | undefined, wanted: number): Promise<TextRow[]> {
    return this.dialect.transfer.read(
      this.session,
      this,
      this.batchAfter(last, await this.fit(last, wanted)),
    );
  }

  /** The key of the row that comes `distance` rows after this one. */
  async keyAfter(last: TextRow | undefined, distance: number): Promise<TextRow | undefined> {
    const keys = { sqlName: this.sqlName, columns: this.keys };
    const [key] = await this.dialect.transfer.read(
      this.session,
      keys,
      `${this.batchAfter(last, 1)} OFFSET ${distance - 1}`,
    );
    return key;
  }

  /** The clauses that choose those rows. */
  batchAfter(last: TextRow | undefined, limit: number): string {
    const where = last ? `WHERE ${this.#beyond(last)}` : "";
    return `${where} ORDER BY ${this.#names().join(", ")} LIMIT ${limit}`;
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

  /** An expression for the bytes of those of a row's values that have no fixed size. */
  #width(): string {
    const lengths = this.columns.flatMap(({ name, kind }) => {
      const column = this.dialect.quoteName(name);
      if (kind === "text" || kind === "binary") return [`octet_length(${column})`];
      return kind === "json" || kind === "other" ? [`octet_length(concat(${column}))`] : [];
    });
    return ["0", ...lengths.map((length) => `coalesce(${length}, 0)`)].join(" + ");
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
