import { and, desc, eq, ne, notExists } from "drizzle-orm";
import type { Target } from "@/lib/config/project";
import type { Context } from "@/lib/store/context";
import { plans, runs } from "@/lib/store/tables";
import { poolOf } from "@/lib/targets/pools";
import { rowsGained } from "./staleness";
import { failAbandonedPlans, getPlan } from "./stored-plan";

/** The id of the newest plan with this basis that could still be applied. */
export async function findTwin(context: Context, target: Target, basis: string): Promise<number | undefined> {
  const { db } = context.store;
  await failAbandonedPlans(context);
  const applied = db
    .select()
    .from(runs)
    .where(and(eq(runs.planId, plans.id), eq(runs.status, "applied")));
  const [twin] = await db
    .select({ id: plans.id, status: plans.status })
    .from(plans)
    .where(and(eq(plans.basis, basis), ne(plans.status, "failed"), notExists(applied)))
    .orderBy(desc(plans.id))
    .limit(1);
  if (twin?.status !== "ready") return twin?.id;

  // Rows are the one thing that a plan can rest on and that its basis does not cover.
  const { plan } = await getPlan(context, twin.id);
  const gained = await poolOf(target).look((session) => rowsGained(session, target, plan));
  return gained ? undefined : twin.id;
}
