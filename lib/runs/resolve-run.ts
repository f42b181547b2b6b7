import { and, eq, isNotNull, or, sql } from "drizzle-orm";
import { requirePolicy } from "@/lib/approvals/policy";
import type { Context } from "@/lib/auth/context";
import { requireTarget } from "@/lib/auth/permissions";
import { isProtected, type Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import { refusal } from "@/lib/core/errors";
import { outdateCheck } from "@/lib/drift/baseline";
import { planOfRun } from "@/lib/plans/for-tenant";
import { keepHistory } from "@/lib/plans/keep-history";
import type { StoredPlan } from "@/lib/plans/stored-plan";
import { labelOf } from "@/lib/sources/migration";
import { plans, runs } from "@/lib/store/tables";
import { withLock } from "@/lib/targets/migration-lock";
import { poolOf } from "@/lib/targets/pools";
import { alignBeginningNote } from "./beginning-note";
import { STILL_BUSY } from "./describe-aftermath";
import { awaitsExamination, examineRun, hasStopped } from "./examine-run";
import { requireFitSession } from "./preflight";
import { readStanding, showsStep } from "./read-aftermath";
import { resumptionOf, type Stopped } from "./resumption";
import { readingOnly, setUpSession } from "./session-state";
import type { RunInput } from "./start-run";
import { getRun, type RunEntry, readJournal, selectRuns, targetOfRun } from "./stored-run";
import { alreadyResolved, settle, unsettledRunsOf } from "./unsettled";

export interface Choice {
  /** The number of a statement, from one. */
  readonly from?: number;
  /** An admin's reason. */
  readonly override?: string;
}

export type Marking = "applied" | "undone";

/** The one that left something half done, or else the target's last run, if that stopped and can go on. */
export async function findStoppedRun(context: Context, target: string): Promise<RunEntry | undefined> {
  requireTarget(context, "view", target);
  const unsettled = (await unsettledRunsOf(context, target)).find(({ status }) => status !== "running");
  if (unsettled) return examineRun(context, unsettled.id);
  const hasBegun = or(eq(runs.status, "applied"), and(hasStopped, isNotNull(runs.aftermath)));
  const [last] = await selectRuns(context, and(eq(targetOfRun, target), hasBegun), 1);
  return last?.aftermath?.next && !last.resolution ? last : undefined;
}

/** What to start in order to go on from where a run stopped. What was accepted for that run holds for this one. */
export async function resumeInput(context: Context, runId: number, choice: Choice = {}): Promise<RunInput> {
  const { run, stored, stopped, target } = await requireStopped(context, runId);
  const override = choice.override ?? run.override ?? undefined;
  const isFree = !isProtected(target) || override !== undefined;
  return { stored, accepted: run.accepted, override, resumption: resumptionOf(stopped, choice.from, isFree) };
}

/** Takes someone's word for what they have made of a half-done migration. If it is applied, the history is told. */
export async function markOutcome(context: Context, runId: number, outcome: Marking): Promise<void> {
  const { run, stored, stopped, target } = await requireStopped(context, runId);
  if (!run.isUnsettled)
    throw refusal("nothing_to_resolve", `Run ${runId} left nothing half done. Nothing was changed.`);
  if (outcome === "applied" && run.override) requireTarget(context, "override", run.target);
  else if (outcome === "applied") await requirePolicy(context, stored);

  await poolOf(target).pin(async (session) => {
    await requireFitSession(session, target);
    await withLock(session, target, stored.plan.source, async () => {
      if ((await getRun(context, runId)).resolution) throw alreadyResolved(runId);
      if (outcome === "applied") await recordInHistory(context, session, target, stopped);
      else await withdrawFromHistory(context, session, target, stopped);
      const isComplete = outcome === "applied" && stopped.next.step === stored.plan.forward.steps.length - 1;
      await context.store.db.transaction(async (tx) => {
        if (outcome === "applied") await keepHistory(tx, stored.plan, [stopped.step]);
        if (isComplete && !run.tenant)
          await tx.update(plans).set({ appliedAt: sql`now()` }).where(eq(plans.id, stored.id));
        await settle(tx, context.actor, run, `marked ${labelOf(stopped.step)} as ${outcome}`);
      });
    });
  });
  await outdateCheck(context, target.name);
}

async function recordInHistory(
  context: Context,
  session: Session,
  target: Target,
  { runId, plan, step, next }: Stopped,
): Promise<void> {
  const standing = await readingOnly(session, target, () => readStanding(session, context.project, target));
  if (showsStep(plan, standing, step)) return;
  // The first statements of a first migration make the history table, and may have run.
  const begun = step.code
    ? step.code.opening * Number((await readJournal(context, runId)).length > 0)
    : next.statement;
  await setUpSession(session, target, plan);
  await alignBeginningNote(session, step, begun, standing.versions);
  for (const { role, sql } of step.statements.slice(begun))
    if (role === "history") await session.execute(sql);
}

async function withdrawFromHistory(
  { project }: Context,
  session: Session,
  target: Target,
  { plan, step }: Stopped,
): Promise<void> {
  if (!step.ifUndone) return;
  const standing = await readingOnly(session, target, () => readStanding(session, project, target));
  await setUpSession(session, target, plan);
  await alignBeginningNote(session, step, 0, standing.versions);
}

interface Found {
  readonly run: RunEntry;
  readonly stored: StoredPlan;
  readonly stopped: Stopped;
  readonly target: Target;
}

async function requireStopped(context: Context, runId: number): Promise<Found> {
  const target = requireTarget(context, "apply", (await getRun(context, runId)).target);
  const run = await examineRun(context, runId);
  if (run.resolution) throw alreadyResolved(runId);
  if (awaitsExamination(run)) throw refusal("lock_held", STILL_BUSY, "Try again in a moment.");

  const stored = await planOfRun(context, run);
  const { aftermath } = run;
  const step = aftermath?.next && stored.plan.forward.steps[aftermath.next.step];
  if (!aftermath?.next || !step)
    throw refusal("nothing_to_resolve", `Run ${runId} has left nothing to go on with.`);
  return {
    run,
    stored,
    target,
    stopped: { ...aftermath, next: aftermath.next, runId, plan: stored.plan, step },
  };
}
