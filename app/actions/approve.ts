"use server";

import { z } from "zod";
import { approvePlan } from "@/lib/approvals/approve-plan";
import { type Outcome, outcomeOf } from "@/lib/core/errors";
import { parseInput, rowId } from "../_server/input";
import { currentContext } from "../_server/project";

const shape = z.object({ planId: rowId, digest: z.string(), approver: z.string() });

export async function approve(planId: number, digest: string, approver: string): Promise<Outcome<void>> {
  return outcomeOf(async () =>
    approvePlan(await currentContext(), parseInput(shape, { planId, digest, approver })),
  );
}
