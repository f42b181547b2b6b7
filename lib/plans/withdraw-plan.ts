import { eq, sql } from "drizzle-orm";
import { recordAudit } from "@/lib/audit/record";
import type { Actor } from "@/lib/auth/actor";
import type { Context } from "@/lib/auth/context";
import { may, requirePermission } from "@/lib/auth/permissions";
import type { Permission } from "@/lib/auth/rights";
import { plans } from "@/lib/store/tables";
import { getPlanEntry, holdOpen, type PlanEntry } from "./stored-plan";

/** Its author may take a plan back, and so may whoever could apply it. */
function permissionFor({ userId }: Actor, { authorId }: PlanEntry): Permission {
  return userId === authorId ? "plan" : "apply";
}

export function mayWithdraw(actor: Actor, entry: PlanEntry): boolean {
  return may(actor, permissionFor(actor, entry), entry.target);
}

export async function withdrawPlan(context: Context, planId: number): Promise<void> {
  const { store, actor } = context;
  const entry = await getPlanEntry(context, planId);
  requirePermission(actor, permissionFor(actor, entry), entry.target);
  await store.db.transaction(async (tx) => {
    await holdOpen(tx, planId);
    await tx.update(plans).set({ withdrawnAt: sql`now()` }).where(eq(plans.id, planId));
    await recordAudit(tx, actor, {
      action: "plan.withdrawn",
      summary: `withdrew plan ${planId}`,
      target: entry.target,
      planId,
    });
  });
}
