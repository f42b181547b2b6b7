"use server";

import type { Outcome } from "@/lib/core/errors";
import { paths } from "@/lib/core/links";
import { getPlan } from "@/lib/plans/stored-plan";
import { queueRun } from "@/lib/runs/queue-run";
import type { Consent } from "@/lib/runs/start-run";
import { parseInput, rowId } from "../_server/input";
import { act } from "../_server/respond";
import { consent } from "../_server/shapes";

/** Gives the path of the run, which a worker takes up. */
export async function apply(planId: number, given: Consent & { at?: string }): Promise<Outcome<string>> {
  return act(async (context) => {
    const stored = await getPlan(context, parseInput(rowId, planId));
    const { at, ...rest } = parseInput(consent, given);
    return paths.run(await queueRun(context, { ...rest, stored }, at));
  });
}
