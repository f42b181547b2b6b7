import { and, eq, isNull } from "drizzle-orm";
import type { Context } from "@/lib/auth/context";
import { inBackground } from "@/lib/core/background";
import { operatorOf } from "@/lib/runs/operator";
import { rollouts } from "@/lib/store/tables";
import { performRollout } from "./perform-rollout";

/** Claims those that wait, and works on each as its operator. */
export async function takeUpRollouts(context: Context): Promise<void> {
  const { db, presence } = context.store;
  const isWaiting = and(eq(rollouts.status, "running"), isNull(rollouts.worker));
  for (const rollout of await db
    .update(rollouts)
    .set({ worker: presence.key })
    .where(isWaiting)
    .returning()) {
    inBackground(performRollout({ ...context, actor: await operatorOf(context.store, rollout) }, rollout));
  }
}
