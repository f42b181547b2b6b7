import { sql } from "drizzle-orm";
import { failure, messageOf } from "@/lib/core/errors";
import { storable } from "@/lib/core/typed-text";
import type { Failure, Position } from "@/lib/rehearsal/executor";
import type { Store, Transaction } from "@/lib/store/store";
import { runStatements } from "@/lib/store/tables";
import type { Run } from "./run";

export type JournalEntry = typeof runStatements.$inferSelect;
export type StatementState = JournalEntry["state"];

type Row = typeof runStatements.$inferInsert;

/** Far below the number of parameters that a statement may have. */
const ROWS_AT_ONCE = 2000;

/**
 * Writes a run into the store. Notes gather in memory until `commit`, which a run waits for wherever a crash would
 * otherwise leave a change with no trace. A run that cannot be journalled stops there.
 */
export class Journal {
  readonly #store: Store;
  readonly #run: Run;
  /** Those of the step that is under way, by statement. */
  #current = new Map<number, Row>();
  readonly #unwritten = new Set<Row>();
  #writing: Promise<unknown> = Promise.resolve();

  constructor(store: Store, run: Run) {
    this.#store = store;
    this.#run = run;
  }

  /** Whether any statement may have been sent. */
  get hasBegun(): boolean {
    return this.#current.size > 0;
  }

  noteBegun(position: Position, trace?: string): void {
    this.#add(position, { state: "running", trace });
  }

  noteDone({ statement }: Position, milliseconds: number): void {
    this.#change((row) => row.statement === statement, { state: "done", milliseconds }, statement);
  }

  /** For a step that is code, whose statements are known only once they have run. */
  noteSent(position: Position, text: string, state: "done" | "failed"): Promise<void> {
    this.#add(position, { state, sql: storable(text) });
    return this.commit(position);
  }

  /** From this statement to the last of its step. */
  noteUndone({ statement }: Position): void {
    this.#change((row) => row.state === "done", { state: "undone" }, statement);
  }

  noteFailure({ stepIndex, statement, kept, rest }: Failure): void {
    const isOwn = (row: Row) => row.step === stepIndex;
    this.#change(isOwn, { state: rest === "undone" ? "undone" : "unknown" }, kept);
    if (rest !== "unknown")
      this.#change((row) => isOwn(row) && row.statement === statement, { state: "failed" }, statement);
  }

  /** `position` is where the run stops if this fails. */
  async commit(position: Position): Promise<void> {
    try {
      // Without its presence, others already take this run for interrupted.
      if (!this.#store.presence.isHeld()) throw new Error("the connection to it was lost");
      await this.flush();
    } catch (error) {
      const unsent = this.#current.get(position.statement);
      if (unsent?.state === "running")
        this.#change((row) => row === unsent, { state: "undone" }, position.statement);
      throw this.#stopped(position, error);
    }
  }

  flush(): Promise<void> {
    const written = this.#writing.then(() => this.#write());
    this.#writing = written.catch(() => {});
    return written;
  }

  #add(position: Position, entry: Pick<Row, "state" | "trace" | "sql">): void {
    const [first] = this.#current.values();
    if (first?.step !== position.step) this.#current = new Map();
    // A statement that is tried again takes the place of its earlier try.
    const row = this.#current.get(position.statement) ?? { runId: this.#run.id, ...position, ...entry };
    Object.assign(row, entry, { startedAt: new Date(), milliseconds: null });
    this.#current.set(position.statement, row);
    this.#unwritten.add(row);
  }

  #change(applies: (row: Row) => boolean, change: Partial<Row>, from: number): void {
    for (let row = this.#current.get(from); row; row = this.#current.get(row.statement + 1)) {
      if (applies(row)) this.#unwritten.add(Object.assign(row, change));
    }
  }

  async #write(): Promise<void> {
    const rows = [...this.#unwritten];
    this.#unwritten.clear();
    await writeEntries(
      this.#store.db,
      rows.map((row) => ({ ...row })),
    ).catch((error: unknown) => {
      for (const row of rows) this.#unwritten.add(row);
      throw error;
    });
  }

  #stopped({ step, statement }: Position, error: unknown): Error {
    const { target, plan } = this.#run.stored;
    const cause = error instanceof Error && error.cause ? error.cause : error;
    const earlier = plan.forward.steps[step]?.sharesTransaction ? "share its transaction" : "are applied";
    return failure(
      "journal_failed",
      `The run stopped at statement ${statement + 1} of ${plan.forward.steps[step]?.file}, because the store could not record it: ${messageOf(cause)}\nThe migrations before that one ${earlier}. An open transaction was rolled back.`,
      `When the store is back, see where it stands: signalbox resolve ${target}`,
    );
  }
}

export async function writeEntries(db: Store["db"] | Transaction, rows: readonly Row[]): Promise<void> {
  const { runId, step, statement } = runStatements;
  const set = {
    state: sql`excluded.state`,
    startedAt: sql`excluded.started_at`,
    milliseconds: sql`excluded.milliseconds`,
    trace: sql`excluded.trace`,
  };
  for (let start = 0; start < rows.length; start += ROWS_AT_ONCE) {
    await db
      .insert(runStatements)
      .values(rows.slice(start, start + ROWS_AT_ONCE))
      .onConflictDoUpdate({ target: [runId, step, statement], set });
  }
}
