import { setTimeout as sleep } from "node:timers/promises";
import { eq, sql } from "drizzle-orm";
import { recordAudit } from "@/lib/audit/record";
import type { Context } from "@/lib/auth/context";
import { outcomeOf, type Problem } from "@/lib/core/errors";
import { noteRun, outdateCheck } from "@/lib/drift/baseline";
import { plans, runs } from "@/lib/store/tables";
import type { Run } from "./perform-run";

const PAUSES_MS = [0, 1000, 3000, 10_000];

/** Never throws: what happened on the target matters more than that it was not noted. It gives `problem` back. */
export async function endRun(
  context: Context,
  run: Run,
  problem: Problem | undefined,
): Promise<Problem | undefined> {
  // If the store stays away, this process's presence there has gone too, and the run will show as interrupted.
  for (const pause of PAUSES_MS) {
    await sleep(pause);
    if (!(await outcomeOf(() => recordOutcome(context, run, problem))).problem) break;
  }
  // If this fails, the next scheduled check makes up for it.
  await prepareDriftCheck(context, run, !problem).catch(() => {});
  return problem;
}

function recordOutcome(
  { store, actor }: Context,
  { id, stored }: Run,
  problem: Problem | undefined,
): Promise<void> {
  const { id: planId, target, title } = stored;
  const status = statusOf(problem);
  const summary = problem
    ? `could not apply plan ${planId}: ${problem.message.split("\n")[0]}`
    : `applied plan ${planId}: ${title}`;
  return store.db.transaction(async (tx) => {
    await tx
      .update(runs)
      .set({ status, problem: problem ?? null, endedAt: sql`now()` })
      .where(eq(runs.id, id));
    if (!problem) await tx.update(plans).set({ appliedAt: sql`now()` }).where(eq(plans.id, planId));
    await recordAudit(tx, actor, { action: `run.${status}`, summary, target, planId, runId: id });
  });
}

function statusOf(problem: Problem | undefined): "applied" | "failed" | "refused" {
  if (!problem) return "applied";
  return problem.kind === "failed" ? "failed" : "refused";
}

async function prepareDriftCheck(context: Context, { id, stored }: Run, isApplied: boolean): Promise<void> {
  const { target, origin, rehearsal, fingerprintBefore: before } = stored.plan;
  // What a comparison or seeds changed in the schema is drift like any other, so they make no baseline.
  if (isApplied && origin !== "diff" && origin !== "seeds" && rehearsal.rehearsed) {
    await noteRun(context, { id, target, before, after: rehearsal.fingerprintAfter });
  }
  await outdateCheck(context, target);
}
