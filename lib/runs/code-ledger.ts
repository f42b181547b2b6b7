import type { Dialect } from "@/lib/dialects/dialect";
import type { SentStatement } from "@/lib/sources/source";
import type { Journal } from "./journal";

/** Journals what a step's code sends, and follows its transactions to know what stays. */
export class CodeLedger {
  /** Those that took effect and are no mere change of rows, such as a CREATE TABLE. */
  readonly schemaChanges: string[] = [];
  readonly #journal: Journal;
  readonly #dialect: Dialect;
  readonly #step: number;
  #next = 0;
  #writes = 0;
  /** Where the open transaction and each of its savepoints began, and how many writes there were by then. */
  #marks: { name: string; statement: number; writes: number }[] = [];

  constructor(journal: Journal, dialect: Dialect, step: number) {
    this.#journal = journal;
    this.#dialect = dialect;
    this.#step = step;
  }

  /** How many of its statements changed something and were not rolled back. */
  get writes(): number {
    return this.#writes;
  }

  async note({ sql, failed, effect }: SentStatement): Promise<void> {
    const statement = this.#next++;
    if (this.#dialect.transactions.commitsBefore(sql)) this.#marks = [];
    const name = sql.split(/\s+/).at(-1) ?? "";
    if (effect === "rollback" || (effect === "commit" && failed)) this.rollBack();
    if (effect === "rollback-to") this.#undoFrom(this.#marks.findLast((mark) => mark.name === name));
    await this.#journal.noteSent({ step: this.#step, statement }, sql, failed ? "failed" : "done");
    if (failed) return;

    if (effect === "write") this.#writes++;
    if (effect === "write" && changesSchema(sql)) this.schemaChanges.push(sql);
    if (effect === "commit") this.#marks = [];
    const opens = effect === "begin" || (effect === "savepoint" && this.#marks.length > 0);
    if (opens) this.#marks.push({ name, statement, writes: this.#writes });
  }

  /** Also for a session that ended with its transaction open. */
  rollBack(): void {
    this.#undoFrom(this.#marks[0]);
    this.#marks = [];
  }

  #undoFrom(mark: { statement: number; writes: number } | undefined): void {
    if (!mark) return;
    this.#writes = mark.writes;
    this.#journal.noteUndone({ step: this.#step, statement: mark.statement });
  }
}

export function changesSchema(sql: string): boolean {
  return /^(?:CREATE|ALTER|DROP|RENAME)\b/i.test(sql);
}
