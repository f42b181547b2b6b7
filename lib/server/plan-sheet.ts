import { approversOf } from "@/lib/approvals/read-outlook";
import type { Context } from "@/lib/auth/context";
import type { Problem } from "@/lib/core/errors";
import { planLink } from "@/lib/core/links";
import type { Progress } from "@/lib/core/progress";
import type { Plan } from "@/lib/plans/plan";
import { getPlan, getPlanEntry } from "@/lib/plans/stored-plan";

export interface ReadySheet {
  readonly id: number;
  readonly status: "ready";
  readonly link: string;
  readonly plan: Plan;
  /** Empty until it has all the approvals that it needs. */
  readonly approvers: readonly string[];
}

/** A plan as the API gives it, and as commands show it. */
export type PlanSheet =
  | ReadySheet
  | { readonly id: number; readonly status: "rehearsing"; readonly progress: Progress | null }
  | { readonly id: number; readonly status: "failed"; readonly problem: Problem };

export async function readPlanSheet(context: Context, id: number): Promise<PlanSheet> {
  const { status, problem, progress } = await getPlanEntry(context, id);
  if (problem) return { id, status: "failed", problem };
  return status === "ready" ? readySheet(context, id) : { id, status: "rehearsing", progress };
}

export async function readySheet(context: Context, id: number): Promise<ReadySheet> {
  const stored = await getPlan(context, id);
  return {
    id,
    status: "ready",
    link: planLink(id),
    plan: stored.plan,
    approvers: await approversOf(context, stored),
  };
}
