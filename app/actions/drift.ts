"use server";

import { z } from "zod";
import { inBackground } from "@/lib/core/background";
import type { Outcome } from "@/lib/core/errors";
import { acceptBaseline } from "@/lib/drift/baseline";
import { startDriftCheck } from "@/lib/drift/check-drift";
import { parseInput } from "../_server/input";
import { act } from "../_server/respond";

const shape = z.object({ target: z.string(), shown: z.string().optional() });

/** The check goes on after this has returned. */
export async function checkDrift(target: string): Promise<Outcome<void>> {
  return act(async (context) => {
    const input = parseInput(shape, { target });
    const { ended } = await startDriftCheck(context, { ...input, afresh: true });
    inBackground(ended);
  });
}

export async function acceptAsBaseline(target: string, shown?: string): Promise<Outcome<void>> {
  const accepted = await act(async (context) => {
    const input = parseInput(shape, { target, shown });
    await acceptBaseline(context, input.target, input.shown);
  });
  return accepted.problem ? accepted : checkDrift(target);
}
