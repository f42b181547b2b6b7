import type { Session } from "@/lib/connections/session";
import { sha256 } from "@/lib/core/hash";
import type { Dialect } from "@/lib/dialects/dialect";
import type { Observer } from "@/lib/rehearsal/executor";
import type { Journal } from "./journal";
import type { Run } from "./run";

/** Journals each statement, and waits for the store before any whose outcome the history could not tell. */
export function journalling(
  { stored, report }: Run,
  journal: Journal,
  session: Session,
  dialect: Dialect,
): Observer {
  const { steps } = stored.plan.forward;
  return {
    beforeStep: (done) =>
      report?.({ stage: "Applying", detail: steps[done]?.name, done, total: steps.length }),

    async beforeStatement(position, inTransaction) {
      const { transaction, version, statements = [] } = steps[position.step] ?? {};
      const { sql = "", role } = statements[position.statement] ?? {};
      const isTraced = !inTransaction && role === "migration";
      journal.noteBegun(position, isTraced ? await traceOf(session, dialect, sql) : undefined);

      const isLast = position.statement === statements.length - 1;
      if (!transaction || position.statement === 0 || (isLast && !version)) await journal.commit(position);
    },

    afterStatement: async (position, milliseconds) => journal.noteDone(position, milliseconds),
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
