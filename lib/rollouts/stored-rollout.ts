import { and, desc, eq, isNotNull, type SQL, sql } from "drizzle-orm";
import { recordAudit } from "@/lib/audit/record";
import { SIGNALBOX } from "@/lib/auth/actor";
import type { Context, Visit } from "@/lib/auth/context";
import { requirePermission } from "@/lib/auth/permissions";
import { type Problem, usageError } from "@/lib/core/errors";
import { hasLeft } from "@/lib/store/presence";
import { rollouts } from "@/lib/store/tables";

export type Rollout = typeof rollouts.$inferSelect;

const ABANDONED: Problem = {
  code: "interrupted",
  kind: "failed",
  message: "Signalbox stopped during this rollout.",
  nextStep: "Resume it. A tenant whose run was cut off is examined first.",
};

export async function getRollout(context: Context, id: number): Promise<Rollout> {
  const [rollout] = await selectRollouts(context, eq(rollouts.id, id), 1);
  if (!rollout) throw usageError("not_found", `There is no rollout ${id}.`, "Check the link.");
  requirePermission(context.actor, "view", rollout.target);
  return rollout;
}

/** Newest first. */
export function listRollouts(context: Context, target: string, limit: number): Promise<Rollout[]> {
  requirePermission(context.actor, "view", target);
  return selectRollouts(context, eq(rollouts.target, target), limit);
}

async function selectRollouts({ store }: Context, condition: SQL, limit: number): Promise<Rollout[]> {
  await endRollouts(
    { store, actor: SIGNALBOX },
    and(isNotNull(rollouts.worker), hasLeft(rollouts.worker)),
    ABANDONED,
  );
  return store.db.select().from(rollouts).where(condition).orderBy(desc(rollouts.id)).limit(limit);
}

/** Of those that are running. */
export function endRollouts(
  { store, actor }: Visit,
  condition: SQL | undefined,
  problem: Problem | undefined,
): Promise<void> {
  const status = problem ? "stopped" : "applied";
  return store.db.transaction(async (tx) => {
    const ended = await tx
      .update(rollouts)
      .set({ status, problem, endedAt: sql`now()` })
      .where(and(eq(rollouts.status, "running"), condition))
      .returning();
    for (const { id, target } of ended) {
      const summary = problem
        ? `could not finish rollout ${id}: ${problem.message}`
        : `finished rollout ${id}`;
      await recordAudit(tx, actor, {
        action: `rollout.${status}`,
        summary,
        target,
        details: { rollout: id },
      });
    }
  });
}
