import { and, eq } from "drizzle-orm";
import { findTarget } from "@/lib/config/find-target";
import { refusal } from "@/lib/core/errors";
import { planLink } from "@/lib/core/links";
import { countOf } from "@/lib/core/words";
import type { StoredPlan } from "@/lib/plans/stored-plan";
import type { Context } from "@/lib/store/context";
import { approvals } from "@/lib/store/tables";

/** The names of those who said yes to this very digest, earliest first. */
export async function approversOf({ store }: Context, { id, plan }: StoredPlan): Promise<string[]> {
  const rows = await store.db
    .select({ approver: approvals.approver })
    .from(approvals)
    .where(and(eq(approvals.planId, id), eq(approvals.digest, plan.digest)))
    .orderBy(approvals.id);
  return rows.map(({ approver }) => approver);
}

export async function requireApprovals(context: Context, stored: StoredPlan): Promise<void> {
  const { approvalsNeeded } = findTarget(context.project, stored.target);
  const given = (await approversOf(context, stored)).length;
  if (given >= approvalsNeeded) return;
  throw refusal(
    "not_approved",
    `${stored.target} needs ${countOf(approvalsNeeded, "approval")}, and plan ${stored.id} has ${given || "none"}. Nothing was applied.`,
    `Have it reviewed at ${planLink(stored.id)}, then apply it there or run this again.`,
  );
}
