import { and, desc, eq, isNotNull, isNull, type SQL, sql } from "drizzle-orm";
import { recordAudit } from "@/lib/audit/record";
import { SIGNALBOX } from "@/lib/auth/actor";
import type { Context } from "@/lib/auth/context";
import { isVisibleTo, requirePermission } from "@/lib/auth/permissions";
import { type Problem, usageError } from "@/lib/core/errors";
import type { Verification } from "@/lib/plans/verify";
import { hasLeft } from "@/lib/store/presence";
import { plans, runStatements, runs } from "@/lib/store/tables";
import type { JournalEntry } from "./journal";
import type { Aftermath, Live, Resumption } from "./run";

type Row = typeof runs.$inferSelect;

export interface RunEntry
  extends Omit<Row, "worker" | "operatorId" | "resumption" | "live" | "verification" | "aftermath"> {
  readonly target: string;
  readonly title: string;
  readonly resumption: Resumption | null;
  readonly live: Live | null;
  readonly verification: Verification | null;
  readonly aftermath: Aftermath | null;
}

export const targetOfRun = sql<string>`coalesce(${runs.tenant}, ${plans.target})`;

const ABANDONED: Problem = {
  code: "interrupted",
  kind: "failed",
  message:
    "Signalbox stopped during this run. The server rolls back a transaction that was open; a statement outside one may have taken effect.",
  nextStep:
    "Nothing is tried again until someone says so, on the run's page or with: signalbox resolve TARGET",
};

export function markAbandoned({ store }: Context): Promise<void> {
  return store.db.transaction(async (tx) => {
    const marked = await tx
      .update(runs)
      .set({ status: "interrupted", problem: ABANDONED, live: null })
      .from(plans)
      .where(
        and(
          eq(plans.id, runs.planId),
          eq(runs.status, "running"),
          isNotNull(runs.worker),
          hasLeft(runs.worker),
        ),
      )
      .returning({ runId: runs.id, planId: runs.planId, target: targetOfRun });
    for (const run of marked) {
      const summary = `found that run ${run.runId} was interrupted`;
      await recordAudit(tx, SIGNALBOX, { ...run, action: "run.interrupted", summary });
    }
  });
}

/** Newest first, and with no regard to who asks. */
export async function selectRuns(
  context: Context,
  condition: SQL | undefined,
  limit: number,
): Promise<RunEntry[]> {
  await markAbandoned(context);
  const rows = await context.store.db
    .select({ run: runs, target: targetOfRun, title: plans.title })
    .from(runs)
    .innerJoin(plans, eq(plans.id, runs.planId))
    .where(condition)
    .orderBy(desc(runs.id))
    .limit(limit);
  return rows.map(
    ({ run: { worker, operatorId, ...run }, target, title }) => ({ ...run, target, title }) as RunEntry,
  );
}

export async function getRun(context: Context, id: number): Promise<RunEntry> {
  const [run] = await selectRuns(context, eq(runs.id, id), 1);
  if (!run) throw usageError("not_found", `There is no run ${id}.`, "Check the link.");
  requirePermission(context.actor, "view", run.target);
  return run;
}

/** Newest first. */
export function listRuns(
  context: Context,
  of: { target?: string; planId?: number },
  limit: number,
): Promise<RunEntry[]> {
  const ofTarget = of.target === undefined ? undefined : eq(targetOfRun, of.target);
  const ofPlan = of.planId === undefined ? undefined : eq(runs.planId, of.planId);
  // A rollout would crowd out all others.
  const isAlone = ofTarget || ofPlan ? undefined : isNull(runs.rolloutId);
  return selectRuns(context, and(ofTarget, ofPlan, isAlone, isVisibleTo(context.actor, plans.target)), limit);
}

export function readJournal({ store }: Context, runId: number): Promise<JournalEntry[]> {
  return store.db
    .select()
    .from(runStatements)
    .where(eq(runStatements.runId, runId))
    .orderBy(runStatements.step, runStatements.statement);
}
