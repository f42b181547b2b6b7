import type { Context } from "@/lib/auth/context";
import { findTarget } from "@/lib/config/find-target";
import { poolOf } from "@/lib/targets/pools";
import { onOneTarget } from "./for-tenant";
import { checkFreshness, type Freshness } from "./staleness";
import { getPlan } from "./stored-plan";

/** For showing. A run asks again, under the lock. */
export async function readFreshness(context: Context, planId: number): Promise<Freshness> {
  const stored = await onOneTarget(context, await getPlan(context, planId));
  const target = findTarget(context.project, stored.target);
  return poolOf(target).look((session) => checkFreshness(session, context, target, stored));
}
