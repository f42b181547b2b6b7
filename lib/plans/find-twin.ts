import { and, desc, eq, gt, isNotNull, ne, notExists } from "drizzle-orm";
import { alias } from "drizzle-orm/pg-core";
import type { Context } from "@/lib/auth/context";
import { plans, reviews } from "@/lib/store/tables";
import { poolOf } from "@/lib/targets/pools";
import { basisOf } from "./basis";
import { tenantsLeft } from "./for-tenant";
import { rowsMoved } from "./staleness";
import { failAbandonedPlans, getPlan, isOpen } from "./stored-plan";
import type { Groundwork } from "./survey-for";

/** The id of a plan with this basis that could still be applied: the most approved, and then the newest. */
export async function findTwin(
  context: Context,
  { survey, selection }: Groundwork,
): Promise<number | undefined> {
  const [{ target }, basis] = [survey, basisOf(survey, selection)];
  const { db } = context.store;
  await failAbandonedPlans(context);
  const later = alias(reviews, "later");
  const isLater = and(
    eq(later.planId, reviews.planId),
    eq(later.userId, reviews.userId),
    gt(later.id, reviews.id),
  );
  const stands = and(
    eq(reviews.verdict, "approved"),
    isNotNull(reviews.userId),
    notExists(db.select().from(later).where(isLater)),
  );
  const approvals = db.$count(reviews, and(eq(reviews.planId, plans.id), stands));
  const [twin] = await db
    .select({ id: plans.id, status: plans.status })
    .from(plans)
    .where(and(eq(plans.basis, basis), ne(plans.status, "failed"), isOpen))
    .orderBy(desc(approvals), desc(plans.id))
    .limit(1);
  if (twin?.status !== "ready") return twin?.id;

  // Its basis covers neither its tenants nor the rows that it rests on.
  const stored = await getPlan(context, twin.id);
  const planned = new Set(selection.group && (await tenantsLeft(context, stored)));
  if (selection.group?.tenants.some((tenant) => !planned.has(tenant))) return undefined;
  const gained = await poolOf(target).look((session) => rowsMoved(session, target, stored.plan));
  return gained ? undefined : twin.id;
}
