import { and, eq, gt, notExists, sql } from "drizzle-orm";
import { alias } from "drizzle-orm/pg-core";
import type { Context } from "@/lib/auth/context";
import { requireFleet } from "@/lib/auth/permissions";
import { findTarget } from "@/lib/config/find-target";
import type { Target } from "@/lib/config/project";
import { tenantOf, tenantTargetName } from "@/lib/config/tenants";
import { plans, runs } from "@/lib/store/tables";
import { ownSettingsOf } from "@/lib/targets/pools";
import { getPlan, type StoredPlan } from "./stored-plan";

/** A group's plan as it is for one of its tenants. Only where it goes differs. */
export function forTenant(stored: StoredPlan, tenant: Target): StoredPlan {
  const { plan } = stored;
  const target = tenant.name;
  return {
    ...stored,
    target,
    plan: { ...plan, target, session: [...plan.session, ...ownSettingsOf(tenant)] },
  };
}

/** The plan of a run, as it is for that run's target. */
export async function planOfRun(
  context: Context,
  { planId, target }: { planId: number; target: string },
): Promise<StoredPlan> {
  const stored = await getPlan(context, planId);
  return stored.plan.tenants ? forTenant(stored, findTarget(context.project, target)) : stored;
}

/** Those that no run has applied it to, or that were taken the other way since. In the plan's order. */
export async function tenantsLeft(context: Context, { id, target, plan }: StoredPlan): Promise<string[]> {
  const fleet = requireFleet(context, "view", target);
  const { db } = context.store;
  const later = alias(runs, "later");
  const opposite = plan.origin === "rollback" ? "migrations" : "rollback";
  const reversals = db
    .select({ id: later.id })
    .from(later)
    .innerJoin(plans, eq(plans.id, later.planId))
    .where(
      and(
        gt(later.id, runs.id),
        eq(later.status, "applied"),
        eq(sql`coalesce(${later.tenant}, ${plans.target})`, runs.tenant),
        eq(sql`${plans.request} ->> 'origin'`, opposite),
      ),
    );
  const applied = await db
    .select({ tenant: runs.tenant })
    .from(runs)
    .where(and(eq(runs.planId, id), eq(runs.status, "applied"), notExists(reversals)));
  const done = new Set(applied.map(({ tenant }) => tenant));
  return (plan.tenants?.names ?? []).filter((name) => !done.has(tenantTargetName(fleet, name)));
}

/** For showing how a plan stands. Of a group, the largest tenant that is left speaks for all. */
export async function onOneTarget(context: Context, stored: StoredPlan): Promise<StoredPlan> {
  const { tenants } = stored.plan;
  if (!tenants) return stored;
  const name = (await tenantsLeft(context, stored)).at(-1) ?? tenants.names.at(-1) ?? "";
  return forTenant(stored, tenantOf(requireFleet(context, "view", stored.target), name));
}
