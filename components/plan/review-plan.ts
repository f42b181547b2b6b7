import type { Outcome } from "@/lib/core/errors";
import type { PlanRequest } from "@/lib/plans/plan";

/** The server action that makes or finds a plan, and gives its path. */
export type ReviewPlan = (input: { target: string; request: PlanRequest }) => Promise<Outcome<string>>;
