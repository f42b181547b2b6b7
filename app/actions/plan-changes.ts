"use server";

import type { CompareView } from "@/components/compare/compare-view";
import { type Outcome, unwrap } from "@/lib/core/errors";
import { reopenView } from "../_server/compare-query";
import { act } from "../_server/respond";
import { reviewPlan } from "./review-plan";

/** Gives the path of the plan. */
export async function planChanges(given: CompareView): Promise<Outcome<string>> {
  return act(async (context) => {
    const { view, omissions, choice } = await reopenView(context, given);
    const request = { origin: "diff", like: view.to, omissions, ...choice } as const;
    return unwrap(await reviewPlan({ target: view.from, request }));
  });
}
