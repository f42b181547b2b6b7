import type { Context } from "@/lib/auth/context";
import { requireTarget } from "@/lib/auth/permissions";
import { checkRows, type Preflight } from "@/lib/hazards/check-rows";
import { getPlan } from "./stored-plan";

/** For showing; a run asks again. They may scan large tables, so a mere viewer cannot start them. */
export async function readChecks(context: Context, planId: number): Promise<Preflight> {
  const { target, plan } = await getPlan(context, planId);
  return checkRows(requireTarget(context, "comment", target), plan.forward.rowChecks);
}
