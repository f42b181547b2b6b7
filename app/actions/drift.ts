"use server";

import { z } from "zod";
import { inBackground } from "@/lib/core/background";
import { type Outcome, outcomeOf } from "@/lib/core/errors";
import { acceptBaseline } from "@/lib/drift/baseline";
import { startDriftCheck } from "@/lib/drift/check-drift";
import { parseInput } from "../_server/input";
import { currentContext } from "../_server/project";

const shape = z.object({ target: z.string(), shown: z.string().optional() });

/** The check goes on after this has returned. */
export async function checkDrift(target: string): Promise<Outcome<void>> {
  return outcomeOf(async () => {
    const input = parseInput(shape, { target });
    const { ended } = await startDriftCheck(await currentContext(), { ...input, afresh: true });
    inBackground(ended);
  });
}

export async function acceptAsBaseline(target: string, shown?: string): Promise<Outcome<void>> {
  const accepted = await outcomeOf(async () => {
    const input = parseInput(shape, { target, shown });
    await acceptBaseline(await currentContext(), input.target, input.shown);
  });
  return accepted.problem ? accepted : checkDrift(target);
}
