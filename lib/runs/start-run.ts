import { eq, sql } from "drizzle-orm";
import { requireApprovals } from "@/lib/approvals/approvals";
import { type Problem, refusal, toProblem } from "@/lib/core/errors";
import type { ReportProgress } from "@/lib/core/progress";
import { listOf } from "@/lib/core/words";
import { noteRun, outdateCheck } from "@/lib/drift/baseline";
import { dangersOf } from "@/lib/plans/plan-words";
import type { StoredPlan } from "@/lib/plans/stored-plan";
import { type Context, insertedRow } from "@/lib/store/context";
import { runs } from "@/lib/store/tables";
import { performRun } from "./perform-run";

export interface RunInput {
  readonly stored: StoredPlan;
  /** Rule names, or `all`. */
  readonly accepted: readonly string[];
  readonly report?: ReportProgress;
}

export interface StartedRun {
  readonly id: number;
  /** Settles when the run has ended, with what went wrong if anything did. */
  readonly ended: Promise<Problem | undefined>;
}

/** What can be refused without touching the target. */
export async function requireClearance(context: Context, { stored, accepted }: RunInput): Promise<void> {
  await requireApprovals(context, stored);
  const unaccepted = dangersOf(stored.plan.forward).filter((rule) => !accepted.includes(rule));
  if (unaccepted.length === 0 || accepted.includes("all")) return;
  throw refusal(
    "hazard_not_accepted",
    `Plan ${stored.id} destroys data on ${stored.target}, and ${listOf(unaccepted, 10)} was not accepted. Nothing was applied.`,
    `If that is meant, add: --accept ${dangersOf(stored.plan.forward).join(",")}`,
  );
}

export async function startRun(context: Context, input: RunInput): Promise<StartedRun> {
  const { db, presence } = context.store;
  const { stored } = input;
  await requireClearance(context, input);

  const row = { planId: stored.id, accepted: dangersOf(stored.plan.forward), worker: presence.key };
  const { id } = insertedRow(
    await db
      .insert(runs)
      .values({ ...row, status: "running" })
      .returning({ id: runs.id }),
  );
  return { id, ended: runToEnd(context, id, input) };
}

async function runToEnd(
  context: Context,
  id: number,
  { stored, report }: RunInput,
): Promise<Problem | undefined> {
  const problem = await performRun(context, { id, stored, report }).then(() => undefined, toProblem);
  await context.store.db
    .update(runs)
    .set({ status: statusOf(problem), problem: problem ?? null, endedAt: sql`now()` })
    .where(eq(runs.id, id))
    // What happened on the target matters more than that it was not noted. The run will show as interrupted.
    .catch(() => {});
  // The run's outcome does not depend on this, and the next scheduled check makes up for it.
  await prepareDriftCheck(context, id, stored, !problem).catch(() => {});
  return problem;
}

async function prepareDriftCheck(
  context: Context,
  id: number,
  { plan }: StoredPlan,
  isApplied: boolean,
): Promise<void> {
  const { target, origin, rehearsal, fingerprintBefore: before } = plan;
  // What a comparison changed is drift like any other, so it makes no baseline.
  if (isApplied && origin !== "diff" && rehearsal.rehearsed) {
    await noteRun(context, { id, target, before, after: rehearsal.fingerprintAfter });
  }
  await outdateCheck(context, target);
}

function statusOf(problem: Problem | undefined): "applied" | "failed" | "refused" {
  if (!problem) return "applied";
  return problem.kind === "failed" ? "failed" : "refused";
}
