"use server";

import { inBackground } from "@/lib/core/background";
import { type Outcome, refusal } from "@/lib/core/errors";
import { paths } from "@/lib/core/links";
import { type PlanInput, startPlan } from "@/lib/plans/start-plan";
import { parseInput } from "../_server/input";
import { act } from "../_server/respond";
import { planInput } from "../_server/shapes";

/** Gives the path of the plan, whose rehearsal goes on after this has returned. */
export async function reviewPlan(given: Omit<PlanInput, "report">): Promise<Outcome<string>> {
  return act(async (context) => {
    const input = parseInput(planInput, given);
    const started = await startPlan(context, input);
    if (!started) throw refusal("nothing_to_do", `${input.target} has nothing of this left to do.`);
    inBackground(started.ended);
    return paths.plan(started.id);
  });
}
