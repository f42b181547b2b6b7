import type { Session } from "@/lib/connections/session";
import { sha256 } from "@/lib/core/hash";
import type { Dialect } from "@/lib/dialects/dialect";
import { keepHistory } from "@/lib/plans/keep-history";
import type { Plan } from "@/lib/plans/plan";
import type { Observer } from "@/lib/rehearsal/executor";
import type { Step } from "@/lib/sources/step";
import type { Store } from "@/lib/store/store";
import type { Journal } from "./journal";
import type { Run } from "./run";

interface Means {
  readonly journal: Journal;
  readonly session: Session;
  readonly dialect: Dialect;
  readonly store: Store;
}

/** Whether a step's own transaction writes to the history, so that afterwards that shows if it was committed. */
export function historyTells({ source }: Plan, { version }: Step): boolean {
  return version !== "" && !source.isKept;
}

/** Journals each statement, and waits for the store before any whose outcome the history could not tell. */
export function journalling(
  { stored: { plan }, report }: Run,
  { journal, session, dialect, store }: Means,
): Observer {
  const { steps } = plan.forward;
  return {
    beforeStep: (done) =>
      report?.({ stage: "Applying", detail: steps[done]?.name, done, total: steps.length }),

    async beforeStatement(position, inTransaction) {
      const step = steps[position.step];
      const statement = step?.statements[position.statement];
      if (!step || !statement) return;
      const isBeforeCommit =
        step.transaction && statement === step.statements.at(-1) && !historyTells(plan, step);
      const isAlone = !inTransaction && statement.role === "migration";
      const mark = isBeforeCommit ? await dialect.activity.markTransaction(session) : undefined;
      journal.noteBegun(position, isAlone ? await traceOf(session, dialect, statement.sql) : mark);
      if (!step.transaction || position.statement === 0 || isBeforeCommit) await journal.commit(position);
    },

    afterStatement: async (position, milliseconds) => journal.noteDone(position, milliseconds),
    afterStep: (index) => keepHistory(store.db, plan, steps.slice(index, index + 1)),
  };
}

export async function traceOf(
  session: Session,
  { activity }: Dialect,
  sql: string,
): Promise<string | undefined> {
  // A session that is lost shows that at its next statement, which reports it better.
  const trace = await activity.traceOf(session, sql).catch(() => undefined);
  return trace && sha256(trace);
}
