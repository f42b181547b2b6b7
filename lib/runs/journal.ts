import { and, eq, gte, type SQL } from "drizzle-orm";
import { failure, messageOf } from "@/lib/core/errors";
import type { ReportProgress } from "@/lib/core/progress";
import { storable } from "@/lib/core/typed-text";
import type { StoredPlan } from "@/lib/plans/stored-plan";
import type { Failure, Observer, Position } from "@/lib/rehearsal/executor";
import type { Store } from "@/lib/store/store";
import { runStatements } from "@/lib/store/tables";

interface JournalledRun {
  readonly id: number;
  readonly stored: StoredPlan;
  readonly report?: ReportProgress;
}

type Entry = Pick<typeof runStatements.$inferInsert, "state" | "milliseconds">;

/** Writes a run into the store, statement by statement. A run that cannot be journalled stops. */
export class Journal implements Observer {
  readonly #store: Store;
  readonly #run: JournalledRun;

  constructor(store: Store, run: JournalledRun) {
    this.#store = store;
    this.#run = run;
  }

  beforeStep(done: number): void {
    const { steps } = this.#run.stored.plan.forward;
    this.#run.report?.({ stage: "Applying", detail: steps[done]?.name, done, total: steps.length });
  }

  async beforeStatement(position: Position): Promise<void> {
    const row = { runId: this.#run.id, ...position, state: "running" } as const;
    await this.#store.db
      .insert(runStatements)
      .values(row)
      .catch((error) => this.#stop(position, error));
  }

  async afterStatement(position: Position, milliseconds: number): Promise<void> {
    const isIt = eq(runStatements.statement, position.statement);
    await this.#update(position.step, isIt, { state: "done", milliseconds }).catch((error) =>
      this.#stop(position, error),
    );
  }

  /** For a step that is code, whose statements are known only once they have run. */
  async noteSent(position: Position, sql: string, state: "done" | "failed"): Promise<void> {
    const row = { runId: this.#run.id, ...position, sql: storable(sql), state };
    await this.#store.db
      .insert(runStatements)
      .values(row)
      .catch((error) => this.#stop(position, error));
  }

  /** From this statement to the last of its step. */
  async noteUndone(position: Position): Promise<void> {
    const stood = and(gte(runStatements.statement, position.statement), eq(runStatements.state, "done"));
    await this.#update(position.step, stood, { state: "undone" }).catch((error) =>
      this.#stop(position, error),
    );
  }

  /** Never throws: the failure on the target is the one to report. */
  async noteFailure({ stepIndex, statement, kept, rest }: Failure): Promise<void> {
    try {
      const state = rest === "undone" ? "undone" : "unknown";
      await this.#update(stepIndex, gte(runStatements.statement, kept), { state });
      if (rest !== "unknown")
        await this.#update(stepIndex, eq(runStatements.statement, statement), { state: "failed" });
    } catch {}
  }

  async #update(step: number, statements: SQL | undefined, entry: Entry): Promise<void> {
    const inStep = and(eq(runStatements.runId, this.#run.id), eq(runStatements.step, step));
    await this.#store.db.update(runStatements).set(entry).where(and(inStep, statements));
  }

  #stop({ step, statement }: Position, error: unknown): never {
    const { target, plan } = this.#run.stored;
    const file = plan.forward.steps[step]?.file;
    const cause = error instanceof Error && error.cause ? error.cause : error;
    throw failure(
      "journal_failed",
      `The run stopped at statement ${statement + 1} of ${file}, because the store could not record it: ${messageOf(cause)}\nThe migrations before that one are applied. An open transaction was rolled back.`,
      `See where it stands: signalbox status ${target}`,
    );
  }
}
