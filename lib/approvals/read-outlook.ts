import type { Context } from "@/lib/auth/context";
import { readFreshness } from "@/lib/plans/read-freshness";
import type { Freshness } from "@/lib/plans/staleness";
import { getPlan, type PlanEntry } from "@/lib/plans/stored-plan";
import { lackInEarlier } from "./policy";
import { tallyOf } from "./tally";

/** What only the databases can tell of a plan's chances. `lack` is why an earlier environment holds it up. */
export type Outlook = Freshness & { readonly lack?: string };

export async function readOutlook(context: Context, planId: number): Promise<Outlook> {
  const freshness = await readFreshness(context, planId);
  if (freshness.state !== "fresh") return freshness;
  return { ...freshness, lack: await lackInEarlier(context, await getPlan(context, planId)) };
}

/** Those for a bundle to name. None unless the policy would let the plan run, or did. */
export async function approversOf(context: Context, entry: PlanEntry): Promise<readonly string[]> {
  const { isApproved, approvers } = await tallyOf(context, entry);
  if (!isApproved || approvers.length === 0 || entry.withdrawnAt) return [];
  const { state, lack } = await readOutlook(context, entry.id);
  return state === "stale" || lack ? [] : approvers;
}
