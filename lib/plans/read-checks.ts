import type { Context } from "@/lib/auth/context";
import { requireTarget } from "@/lib/auth/permissions";
import { checkRows, findLongTransactions, type Preflight } from "@/lib/hazards/check-rows";
import { poolOf } from "@/lib/targets/pools";
import { onOneTarget } from "./for-tenant";
import { getPlan } from "./stored-plan";

/** For showing; a run asks again. They may scan large tables, so a mere viewer cannot start them. */
export async function readChecks(context: Context, planId: number): Promise<Preflight> {
  const { target: name, plan } = await onOneTarget(context, await getPlan(context, planId));
  const target = requireTarget(context, "comment", name);
  return {
    rows: await checkRows(target, plan.forward.rowChecks),
    longTransactions: await poolOf(target).look((session) => findLongTransactions(session, target)),
  };
}
