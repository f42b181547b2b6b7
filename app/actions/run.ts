"use server";

import { z } from "zod";
import type { Outcome } from "@/lib/core/errors";
import { paths } from "@/lib/core/links";
import { cancelRun } from "@/lib/runs/cancel-run";
import { queueRun } from "@/lib/runs/queue-run";
import { type Choice, type Marking, markOutcome, resumeInput } from "@/lib/runs/resolve-run";
import { parseInput, rowId } from "../_server/input";
import { act } from "../_server/respond";

const choiceShape = z.object({ from: rowId.optional(), override: z.string().optional() });

export async function cancel(runId: number): Promise<Outcome<void>> {
  return act((context) => cancelRun(context, parseInput(rowId, runId)));
}

/** Gives the path of the new run. */
export async function resume(runId: number, choice: Choice = {}): Promise<Outcome<string>> {
  return act(async (context) => {
    const input = await resumeInput(context, parseInput(rowId, runId), parseInput(choiceShape, choice));
    return paths.run(await queueRun(context, input));
  });
}

export async function mark(runId: number, marking: Marking): Promise<Outcome<void>> {
  return act((context) =>
    markOutcome(context, parseInput(rowId, runId), parseInput(z.enum(["applied", "undone"]), marking)),
  );
}
