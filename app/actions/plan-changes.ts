"use server";

import type { CompareView } from "@/components/compare/compare-view";
import { type Outcome, outcomeOf, unwrap } from "@/lib/core/errors";
import { reopenView } from "../compare/query";
import { reviewPlan } from "./review-plan";

/** Gives the path of the plan. */
export async function planChanges(given: CompareView): Promise<Outcome<string>> {
  return outcomeOf(async () => {
    const { view, omissions, choice } = await reopenView(given);
    const request = { origin: "diff", like: view.to, omissions, ...choice } as const;
    return unwrap(await reviewPlan({ target: view.from, request }));
  });
}
