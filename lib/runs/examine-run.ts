import { and, eq, inArray, isNull, sql } from "drizzle-orm";
import type { Context } from "@/lib/auth/context";
import { findTarget } from "@/lib/config/find-target";
import { planOfRun } from "@/lib/plans/for-tenant";
import { keepHistory } from "@/lib/plans/keep-history";
import { plans, runs } from "@/lib/store/tables";
import { isLockHeld } from "@/lib/targets/migration-lock";
import { poolOf } from "@/lib/targets/pools";
import { writeEntries } from "./journal";
import { type Findings, type Inquiry, readAftermath } from "./read-aftermath";
import { isClean } from "./run";
import { getRun, type RunEntry, readJournal, selectRuns } from "./stored-run";

const AT_ONCE = 20;

export const hasStopped = inArray(runs.status, ["failed", "interrupted"]);

export function awaitsExamination({ status, isUnsettled, aftermath }: RunEntry): boolean {
  return (status === "failed" || status === "interrupted") && isUnsettled && !aftermath;
}

export async function examineStopped(context: Context): Promise<void> {
  const waiting = await selectRuns(
    context,
    and(hasStopped, eq(runs.isUnsettled, true), isNull(runs.aftermath)),
    AT_ONCE,
  );
  await Promise.allSettled(waiting.map(({ id }) => examineRun(context, id)));
}

/**
 * Works out where a run that stopped has left its target, and notes it. It changes nothing there. While the lock is
 * held, it does nothing: the server may still be at the run's last statement.
 */
export async function examineRun(
  context: Context,
  id: number,
  { holdsLock = false } = {},
): Promise<RunEntry> {
  const run = await getRun(context, id);
  if (!awaitsExamination(run)) return run;
  const { project } = context;
  const target = findTarget(project, run.target);
  const [{ plan }, journal] = await Promise.all([planOfRun(context, run), readJournal(context, id)]);

  const findings = await poolOf(target).pin(async (session) => {
    const isBusy = !holdsLock && (await isLockHeld(session, target, plan.source));
    return isBusy ? undefined : readAftermath(session, { project, target, plan, run, journal });
  });
  if (findings) await note(context, { run, plan, journal }, findings);
  return getRun(context, id);
}

function note(
  { store }: Context,
  { run, plan, journal }: Pick<Inquiry, "run" | "plan" | "journal">,
  { aftermath, states }: Findings,
): Promise<void> {
  const known = new Map(journal.map((entry) => [`${entry.step} ${entry.statement}`, entry]));
  const from = run.resumption?.from;
  const corrections = [...states].flatMap(([step, ofStep]) =>
    ofStep.flatMap((state, statement) => {
      const entry = known.get(`${step} ${statement}`);
      const isEarlier = step === from?.step && statement < from.statement;
      return !state || isEarlier || state === entry?.state
        ? []
        : [{ ...entry, runId: run.id, step, statement, state }];
    }),
  );
  return store.db.transaction(async (tx) => {
    const isFirst = and(eq(runs.id, run.id), eq(runs.status, run.status), isNull(runs.aftermath));
    const noted = await tx
      .update(runs)
      .set({ aftermath, isUnsettled: !isClean(aftermath) })
      .where(isFirst)
      .returning();
    if (noted.length === 0) return;
    await writeEntries(tx, corrections);
    await keepHistory(tx, plan, plan.forward.steps.slice(from?.step, aftermath.next?.step));
    const isUnmarked = and(eq(plans.id, run.planId), isNull(plans.appliedAt));
    if (!aftermath.next && !run.tenant)
      await tx.update(plans).set({ appliedAt: sql`now()` }).where(isUnmarked);
  });
}
