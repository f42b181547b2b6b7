"use server";

import { inBackground } from "@/lib/core/background";
import type { Outcome } from "@/lib/core/errors";
import { paths } from "@/lib/core/links";
import { getPlan } from "@/lib/plans/stored-plan";
import { type Consent, startRun } from "@/lib/runs/start-run";
import { parseInput, rowId } from "../_server/input";
import { act } from "../_server/respond";
import { consent } from "../_server/shapes";

/** Gives the path of the run, which goes on after this has returned. */
export async function apply(planId: number, given: Consent): Promise<Outcome<string>> {
  return act(async (context) => {
    const stored = await getPlan(context, parseInput(rowId, planId));
    const run = await startRun(context, { ...parseInput(consent, given), stored });
    inBackground(run.ended);
    return paths.run(run.id);
  });
}
