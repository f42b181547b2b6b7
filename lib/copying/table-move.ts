import { createHash } from "node:crypto";
import { failure, toProblem } from "@/lib/core/errors";
import { countOf, oneLine } from "@/lib/core/words";
import type { TextRow } from "@/lib/dialects/transfer";
import { FIRST_BATCH, nextBatchSize } from "./batch-size";
import { canMoveInBulk, moveInBulk } from "./bulk-move";
import { canonical } from "./canonical";
import type { Cipher } from "./encryption";
import type { TableEnd } from "./table-end";

/** Well below what MySQL takes in one statement, even in hexadecimal. */
const BATCH_BYTES = 1_000_000;
const MOST_ROWS = 10_000;

export interface Watch {
  readonly signal: AbortSignal;
  onRows(done: number, total: number): void;
}

/**
 * Copies one table, a batch to a transaction. Each batch is read back before it is committed. It keeps no position:
 * to resume, it starts again and compares the rows that are there, so a row that has changed since is noticed too.
 */
export class TableMove {
  readonly #from: TableEnd;
  readonly #to: TableEnd;
  /** By column. */
  readonly #ciphers: readonly (Cipher | undefined)[];
  readonly #checksum = createHash("sha256");
  #read = 0;
  #inserted = 0;

  constructor(from: TableEnd, to: TableEnd, ciphers: readonly (Cipher | undefined)[]) {
    this.#from = from;
    this.#to = to;
    this.#ciphers = ciphers;
  }

  /** Gives a sentence on what was verified. */
  async run({ signal, onRows }: Watch): Promise<string> {
    const [total, before] = await Promise.all([this.#from.measure(), this.#to.count()]);
    const advance = (rows: number) => {
      this.#read += rows;
      onRows(this.#read, total);
      if (signal.aborted && this.#read < total) throw failure("cancelled", "It was cancelled.");
    };
    const isPlain = before === 0 && !this.#ciphers.some(Boolean) && canMoveInBulk(this.#from, this.#to);
    await this.#moveRows(isPlain ? await this.#moveInBulk(advance) : undefined, before > 0, advance);
    await this.#carryCounters();
    const checksum = this.#checksum.digest("hex").slice(0, 16);
    return `${await this.#verifyCounts(total, before)} The SHA-256 of what was sent starts with ${checksum}.`;
  }

  /** Gives the key of the last row that it moved. */
  async #moveInBulk(advance: (rows: number) => void): Promise<TextRow | undefined> {
    let last: TextRow | undefined;
    for await (const { bytes, count, lastKey } of moveInBulk(this.#from, this.#to)) {
      this.#checksum.update(bytes);
      this.#inserted += count;
      last = lastKey;
      advance(count);
    }
    return last;
  }

  async #moveRows(
    after: TextRow | undefined,
    mayBeThere: boolean,
    advance: (rows: number) => void,
  ): Promise<void> {
    let rows = await this.#from.readAfter(after, FIRST_BATCH);
    while (rows.length > 0) {
      const text = JSON.stringify(rows);
      this.#checksum.update(text.slice(1, -1)).update(",");
      const size = Math.min(MOST_ROWS, nextBatchSize({ rows: rows.length, bytes: text.length }, BATCH_BYTES));
      const [next] = await Promise.all([
        this.#from.readAfter(rows.at(-1), size),
        this.#deliver(rows, mayBeThere),
      ]);
      advance(rows.length);
      rows = next;
    }
  }

  async #deliver(rows: readonly TextRow[], mayBeThere: boolean): Promise<void> {
    const present = mayBeThere
      ? this.#byKey(await this.#to.find(rows).catch(() => []))
      : new Map<string, TextRow>();
    const missing =
      present.size === 0 ? rows : rows.filter((row) => !this.#isThere(row, present.get(this.#keyOf(row))));
    if (missing.length > 0) await this.#write(missing);
  }

  #isThere(row: TextRow, found: TextRow | undefined): boolean {
    const column = found && this.#differing(row, found);
    if (column) throw this.#misfit(row, `is there already, with another value in ${column}`);
    return found !== undefined;
  }

  /** A batch that the server refuses is halved, until it is one row. */
  async #write(rows: readonly TextRow[]): Promise<void> {
    const { session, dialect } = this.#to;
    try {
      await session.execute("BEGIN");
      this.#requireSame(rows, await this.#to.insert(this.#sealed(rows)));
      await session.execute("COMMIT");
      this.#inserted += rows.length;
    } catch (error) {
      await session.execute("ROLLBACK").catch(() => {});
      const { reason, message } = dialect.driver.explainError(error);
      const [only, another] = rows;
      if (toProblem(error).code !== "unexpected" || reason !== "other" || !only) throw error;
      if (!another) throw this.#misfit(only, `does not fit: ${oneLine(message.split("\n")[0] ?? "")}`);
      const half = Math.ceil(rows.length / 2);
      for (const part of [rows.slice(0, half), rows.slice(half)]) await this.#write(part);
    }
  }

  #sealed(rows: readonly TextRow[]): readonly TextRow[] {
    if (!this.#ciphers.some(Boolean)) return rows;
    return rows.map((row) =>
      row.map((value, at) => (value === null ? null : (this.#ciphers[at]?.encrypt(value) ?? value))),
    );
  }

  /** A server rounds a number or a time, and a trigger may change anything, with no error. */
  #requireSame(rows: readonly TextRow[], stored: readonly TextRow[]): void {
    const isVerbatim =
      stored.length === rows.length &&
      rows.every((row, at) => row.every((value, cell) => value === stored[at]?.[cell]));
    if (isVerbatim && !this.#ciphers.some(Boolean)) return;
    const byKey = this.#byKey(stored);
    for (const row of rows) {
      const found = byKey.get(this.#keyOf(row));
      const column = found ? this.#differing(row, found) : "key";
      if (column) throw this.#misfit(row, `does not fit: its ${column} would be stored as another value`);
    }
  }

  /** The name of the first column whose values differ. */
  #differing(row: TextRow, stored: TextRow): string | undefined {
    return this.#from.columns.find((column, at) => {
      const [value, cipher] = [stored[at], this.#ciphers[at]];
      if (cipher && typeof value === "string") return cipher.decrypt(value) !== row[at];
      return value !== row[at] && canonical(column, value) !== canonical(column, row[at]);
    })?.name;
  }

  #byKey(rows: readonly TextRow[]): Map<string, TextRow> {
    return new Map(rows.map((row) => [this.#keyOf(row), row]));
  }

  #keyOf(row: TextRow): string {
    return JSON.stringify(this.#from.keys.map((column, at) => canonical(column, row[at])));
  }

  #misfit(row: TextRow, fault: string): Error {
    const key = this.#from.keys.map(({ name }, at) => `${name} = ${row[at]}`).join(", ");
    return failure("row_does_not_fit", `The row of ${this.#from.sqlName} with ${oneLine(key)} ${fault}.`);
  }

  /** So that the ids of rows that were deleted are not given out again. */
  async #carryCounters(): Promise<void> {
    const [from, to] = [this.#from, this.#to];
    for (const [at, { name, isNumbered }] of to.columns.entries()) {
      if (!isNumbered) continue;
      const last = from.columns[at]?.isNumbered
        ? await from.dialect.transfer.lastNumber(from.session, from.sqlName, name)
        : undefined;
      await to.dialect.transfer.numberAfter(to.session, to.sqlName, name, last ?? "0");
    }
  }

  async #verifyCounts(total: number, before: number): Promise<string> {
    const [done, after, name] = [this.#read, await this.#to.count(), this.#to.sqlName];
    if (done !== total || after !== before + this.#inserted) {
      throw failure(
        "copy_failed",
        `${done} of ${total} rows were read, and ${name} has ${after}, not ${before + this.#inserted}. Something else may be writing to it.`,
      );
    }
    const others =
      after > total ? ` It also has ${countOf(after - total, "row")} that the source has not.` : "";
    return `${name} has all ${countOf(total, "row")}, and each was read back and compared.${others}`;
  }
}
