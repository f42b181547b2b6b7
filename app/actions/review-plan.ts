"use server";

import { z } from "zod";
import { inBackground } from "@/lib/core/background";
import { type Outcome, outcomeOf, refusal } from "@/lib/core/errors";
import { paths } from "@/lib/core/links";
import { startPlan } from "@/lib/plans/start-plan";
import { parseInput } from "../_server/input";
import { currentContext } from "../_server/project";

const shape = z.object({
  target: z.string(),
  request: z.discriminatedUnion("origin", [
    z.object({ origin: z.literal("migrations"), to: z.string().optional() }),
    z.object({ origin: z.literal("rollback"), steps: z.int().min(1) }),
  ]),
  afresh: z.boolean().optional(),
});

/** Gives the path of the plan, whose rehearsal goes on after this has returned. */
export async function reviewPlan(given: z.input<typeof shape>): Promise<Outcome<string>> {
  return outcomeOf(async () => {
    const input = parseInput(shape, given);
    const started = await startPlan(await currentContext(), input);
    if (!started) throw refusal("nothing_to_do", `${input.target} has no such migrations left to run.`);
    inBackground(started.ended);
    return paths.plan(started.id);
  });
}
