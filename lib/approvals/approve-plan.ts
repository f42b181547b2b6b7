import { refusal, usageError } from "@/lib/core/errors";
import { oneLine } from "@/lib/core/words";
import { getPlan } from "@/lib/plans/stored-plan";
import type { Context } from "@/lib/store/context";
import { approvals } from "@/lib/store/tables";
import { approversOf } from "./approvals";

export interface ApprovalInput {
  readonly planId: number;
  /** The digest that the approver was shown. */
  readonly digest: string;
  readonly approver: string;
}

const LONGEST_NAME = 100;

export async function approvePlan(context: Context, input: ApprovalInput): Promise<void> {
  const approver = oneLine(input.approver).trim();
  if (approver === "" || approver.length > LONGEST_NAME) {
    throw usageError("bad_name", `An approval needs a name of 1 to ${LONGEST_NAME} characters.`);
  }
  const stored = await getPlan(context, input.planId);
  if (stored.plan.digest !== input.digest) {
    throw refusal(
      "wrong_digest",
      `Plan ${stored.id} is not the one that you were shown.`,
      "Reload it, and read it again.",
    );
  }
  const earlier = await approversOf(context, stored);
  if (earlier.some((name) => name.toLowerCase() === approver.toLowerCase())) {
    throw refusal("already_approved", `${approver} has already approved plan ${stored.id}.`);
  }
  await context.store.db.insert(approvals).values({ planId: stored.id, digest: input.digest, approver });
}
