"use server";

import { z } from "zod";
import { addComment, type Spot } from "@/lib/approvals/discussion";
import { giveReview } from "@/lib/approvals/give-review";
import type { ReviewVerdict } from "@/lib/approvals/tally";
import type { Outcome } from "@/lib/core/errors";
import { withdrawPlan } from "@/lib/plans/withdraw-plan";
import { parseInput, rowId } from "../_server/input";
import { act } from "../_server/respond";

const reviewShape = z.object({
  planId: rowId,
  digest: z.string(),
  verdict: z.enum(["approved", "changes-asked", "withdrawn"]),
  note: z.string(),
});

const commentShape = z.object({
  planId: rowId,
  text: z.string(),
  spot: z
    .object({ script: z.enum(["forward", "reverse"]), version: z.string(), statement: z.int() })
    .optional(),
});

export async function review(
  planId: number,
  digest: string,
  verdict: ReviewVerdict,
  note: string,
): Promise<Outcome<void>> {
  return act((context) => giveReview(context, parseInput(reviewShape, { planId, digest, verdict, note })));
}

export async function comment(planId: number, text: string, spot?: Spot): Promise<Outcome<void>> {
  return act((context) => addComment(context, parseInput(commentShape, { planId, text, spot })));
}

export async function withdraw(planId: number): Promise<Outcome<void>> {
  return act((context) => withdrawPlan(context, parseInput(rowId, planId)));
}
