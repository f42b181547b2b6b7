"use server";

import { z } from "zod";
import { inBackground } from "@/lib/core/background";
import { type Outcome, outcomeOf, refusal } from "@/lib/core/errors";
import { paths } from "@/lib/core/links";
import { type PlanInput, startPlan } from "@/lib/plans/start-plan";
import { parseInput } from "../_server/input";
import { currentContext } from "../_server/project";

const shape = z.object({
  target: z.string(),
  request: z.discriminatedUnion("origin", [
    z.object({ origin: z.literal("migrations"), to: z.string().optional() }),
    z.object({ origin: z.literal("rollback"), steps: z.int().min(1) }),
    z.object({
      origin: z.literal("diff"),
      like: z.string(),
      omissions: z
        .object({ owners: z.boolean(), grants: z.boolean(), patterns: z.array(z.string()) })
        .partial(),
      renames: z.array(z.object({ from: z.string(), to: z.string() })).optional(),
      only: z.array(z.string()).optional(),
    }),
  ]),
  afresh: z.boolean().optional(),
});

/** Gives the path of the plan, whose rehearsal goes on after this has returned. */
export async function reviewPlan(given: Omit<PlanInput, "report">): Promise<Outcome<string>> {
  return outcomeOf(async () => {
    const input = parseInput(shape, given);
    const started = await startPlan(await currentContext(), input);
    if (!started) throw refusal("nothing_to_do", `${input.target} has nothing of this left to do.`);
    inBackground(started.ended);
    return paths.plan(started.id);
  });
}
