"use server";

import { z } from "zod";
import { inBackground } from "@/lib/core/background";
import { type Outcome, outcomeOf } from "@/lib/core/errors";
import { paths } from "@/lib/core/links";
import { getPlan } from "@/lib/plans/stored-plan";
import { startRun } from "@/lib/runs/start-run";
import { parseInput, rowId } from "../_server/input";
import { currentContext } from "../_server/project";

const shape = z.object({ planId: rowId, accepted: z.array(z.string()) });

/** Gives the path of the run, which goes on after this has returned. */
export async function apply(planId: number, accepted: readonly string[]): Promise<Outcome<string>> {
  return outcomeOf(async () => {
    const input = parseInput(shape, { planId, accepted });
    const context = await currentContext();
    const run = await startRun(context, {
      stored: await getPlan(context, input.planId),
      accepted: input.accepted,
    });
    inBackground(run.ended);
    return paths.run(run.id);
  });
}
