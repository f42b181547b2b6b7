"use server";

import { type Outcome, usageError } from "@/lib/core/errors";
import { paths } from "@/lib/core/links";
import { getPlan } from "@/lib/plans/stored-plan";
import { queueRollout } from "@/lib/rollouts/start-rollout";
import { queueRun } from "@/lib/runs/queue-run";
import type { Consent } from "@/lib/runs/start-run";
import { parseInput, rowId } from "../_server/input";
import { act } from "../_server/respond";
import { consent } from "../_server/shapes";

/** Gives the path of the run or the rollout, which a worker takes up. */
export async function apply(planId: number, given: Consent & { at?: string }): Promise<Outcome<string>> {
  return act(async (context) => {
    const stored = await getPlan(context, parseInput(rowId, planId));
    const { at, ...rest } = parseInput(consent, given);
    if (!stored.plan.tenants) return paths.run(await queueRun(context, { ...rest, stored }, at));
    if (at) throw usageError("bad_request", "A rollout cannot be scheduled.");
    return paths.rollout(
      await queueRollout(context, { ...rest, target: stored.target, planIds: [stored.id] }),
    );
  });
}
