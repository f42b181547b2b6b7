"use server";

import type { Outcome } from "@/lib/core/errors";
import { paths } from "@/lib/core/links";
import { cancelRollout, queueRollout, resumeInputOf } from "@/lib/rollouts/start-rollout";
import { parseInput, rowId } from "../_server/input";
import { act } from "../_server/respond";

export async function stopRollout(id: number): Promise<Outcome<void>> {
  return act((context) => cancelRollout(context, parseInput(rowId, id)));
}

/** Gives the path of the new rollout. */
export async function resumeRollout(id: number): Promise<Outcome<string>> {
  return act(async (context) =>
    paths.rollout(await queueRollout(context, await resumeInputOf(context, parseInput(rowId, id)))),
  );
}
