import { apply } from "@/app/actions/apply";
import { download } from "@/app/actions/download";
import { review, withdraw } from "@/app/actions/review";
import { reviewPlan } from "@/app/actions/review-plan";
import type { PlanActions, Review } from "@/components/plan/review";
import { tallyOf } from "@/lib/approvals/tally";
import type { Context } from "@/lib/auth/context";
import { may } from "@/lib/auth/permissions";
import { listOf } from "@/lib/core/words";
import { losesData } from "@/lib/hazards/hazard";
import { dangersOf } from "@/lib/plans/plan-words";
import type { PlanEntry, StoredPlan } from "@/lib/plans/stored-plan";
import { mayWithdraw } from "@/lib/plans/withdraw-plan";
import { listRuns } from "@/lib/runs/stored-run";

export async function reviewOf(context: Context, stored: StoredPlan): Promise<Review> {
  const { id, plan, title, outside, appliedAt, withdrawnAt } = stored;
  const [lastRun] = await listRuns(context, { planId: id }, 1);
  const dangerOf = (rule: string) => {
    const hazards = plan.forward.hazards.filter(
      (hazard) => hazard.rule === rule && hazard.severity === "danger",
    );
    return {
      rule,
      consequences: listOf(hazards.map(({ consequence }) => consequence)),
      losesData: hazards.some(losesData),
    };
  };
  return {
    planId: id,
    target: plan.target,
    title,
    rehearsed: plan.rehearsal.rehearsed,
    tally: await tallyOf(context, stored),
    dangers: dangersOf(plan.forward).map(dangerOf),
    mayCheck: may(context.actor, "comment", plan.target),
    lastRun: lastRun && !lastRun.rolloutId ? { id: lastRun.id, status: lastRun.status } : undefined,
    rolloutId: lastRun?.rolloutId ?? undefined,
    outside: outside ?? undefined,
    isOpen: !appliedAt && !withdrawnAt,
    mayOverride: may(context.actor, "override", plan.target),
  };
}

/** Which buttons to show. Each action checks again for itself. */
export function actionsOn(context: Context, stored: StoredPlan): PlanActions {
  const { actor } = context;
  const { id, plan, target } = stored;
  return {
    download:
      plan.origin === "copy" || plan.forward.steps.some(({ code }) => code)
        ? undefined
        : download.bind(null, id),
    review: may(actor, "approve", target) ? review.bind(null, id, plan.digest) : undefined,
    apply: may(actor, "apply", target) ? apply.bind(null, id) : undefined,
    withdraw: mayWithdraw(actor, stored) ? withdraw.bind(null, id) : undefined,
    planAgain: planAgainFor(context, stored),
  };
}

export function planAgainFor({ actor }: Context, { target, request }: PlanEntry): PlanActions["planAgain"] {
  return may(actor, "plan", target) ? reviewPlan.bind(null, { target, request, afresh: true }) : undefined;
}

export function generateFor(context: Context, entry: PlanEntry): PlanActions["planAgain"] {
  const { request } = entry;
  if (request.origin !== "migrations" || request.generateRollback) return undefined;
  return planAgainFor(context, { ...entry, request: { ...request, generateRollback: true } });
}
