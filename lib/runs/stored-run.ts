import { and, desc, eq, type SQL } from "drizzle-orm";
import { type Problem, usageError } from "@/lib/core/errors";
import type { Context } from "@/lib/store/context";
import { hasLeft } from "@/lib/store/presence";
import { plans, runStatements, runs } from "@/lib/store/tables";

export interface RunEntry extends Omit<typeof runs.$inferSelect, "worker"> {
  readonly target: string;
  readonly title: string;
}

export type JournalEntry = typeof runStatements.$inferSelect;

const ABANDONED: Problem = {
  code: "interrupted",
  kind: "failed",
  message:
    "Signalbox stopped during this run. The server rolled back any transaction that was open; a statement outside one may have taken effect.",
  nextStep: "Check the target's history and schema, then make a new plan.",
};

async function markAbandoned({ store: { db } }: Context): Promise<void> {
  await db
    .update(runs)
    .set({ status: "interrupted", problem: ABANDONED })
    .where(and(eq(runs.status, "running"), hasLeft(runs.worker)));
}

async function selectRuns(context: Context, condition: SQL | undefined, limit: number): Promise<RunEntry[]> {
  await markAbandoned(context);
  const rows = await context.store.db
    .select({ run: runs, target: plans.target, title: plans.title })
    .from(runs)
    .innerJoin(plans, eq(plans.id, runs.planId))
    .where(condition)
    .orderBy(desc(runs.id))
    .limit(limit);
  return rows.map(({ run: { worker: _, ...run }, target, title }) => ({ ...run, target, title }));
}

export async function getRun(context: Context, id: number): Promise<RunEntry> {
  const [run] = await selectRuns(context, eq(runs.id, id), 1);
  if (!run) throw usageError("not_found", `There is no run ${id}.`, "Check the link.");
  return run;
}

/** Newest first. */
export function listRuns(
  context: Context,
  of: { target?: string; planId?: number },
  limit: number,
): Promise<RunEntry[]> {
  const ofTarget = of.target === undefined ? undefined : eq(plans.target, of.target);
  const ofPlan = of.planId === undefined ? undefined : eq(runs.planId, of.planId);
  return selectRuns(context, and(ofTarget, ofPlan), limit);
}

export function readJournal({ store }: Context, runId: number): Promise<JournalEntry[]> {
  return store.db
    .select()
    .from(runStatements)
    .where(eq(runStatements.runId, runId))
    .orderBy(runStatements.step, runStatements.statement);
}
