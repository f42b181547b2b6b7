import type { Action } from "@/lib/audit/event";
import { recordAudit } from "@/lib/audit/record";
import type { Context } from "@/lib/auth/context";
import { requirePermission } from "@/lib/auth/permissions";
import { refusal } from "@/lib/core/errors";
import { typedText } from "@/lib/core/typed-text";
import { readFreshness } from "@/lib/plans/read-freshness";
import { getPlan, holdOpen, type StoredPlan } from "@/lib/plans/stored-plan";
import { reviews } from "@/lib/store/tables";
import { type ReviewVerdict, tallyOf } from "./tally";

export interface ReviewInput {
  readonly planId: number;
  /** The digest that the reviewer was shown. */
  readonly digest: string;
  readonly verdict: ReviewVerdict;
  readonly note: string;
}

const DEEDS: Readonly<Record<ReviewVerdict, readonly [Action, verb: string]>> = {
  approved: ["plan.approved", "approved"],
  "changes-asked": ["plan.changes_asked", "asked for changes to"],
  withdrawn: ["plan.review_withdrawn", "withdrew their review of"],
};

export async function giveReview(context: Context, input: ReviewInput): Promise<void> {
  const { store, actor } = context;
  const { planId, digest, verdict } = input;
  const stored = await getPlan(context, planId);
  requirePermission(actor, "approve", stored.target);
  if (stored.digest !== digest) {
    throw refusal(
      "wrong_digest",
      `Plan ${planId} is not the one that you were shown.`,
      "Reload it, and read it again.",
    );
  }
  const note = input.note.trim() || verdict === "changes-asked" ? typedText("The note", input.note) : "";
  await requireFitting(context, stored, verdict);

  const [action, verb] = DEEDS[verdict];
  await store.db.transaction(async (tx) => {
    await holdOpen(tx, planId);
    await tx
      .insert(reviews)
      .values({ planId, digest, userId: actor.userId, reviewer: actor.name, verdict, note });
    const summary = `${verb} plan ${planId}: ${stored.title}`;
    await recordAudit(tx, actor, {
      action,
      summary,
      target: stored.target,
      planId,
      details: { digest, note },
    });
  });
}

async function requireFitting(context: Context, stored: StoredPlan, verdict: ReviewVerdict): Promise<void> {
  const { id, target } = stored;
  const { mine = "withdrawn", isBarred } = await tallyOf(context, stored);
  if (mine === verdict) throw refusal("already_said", `That is already where you stand on plan ${id}.`);
  if (verdict !== "approved") return;
  if (isBarred) {
    throw refusal(
      "self_approval",
      `You made plan ${id}, so someone else must approve it.`,
      "Send its link to an approver.",
    );
  }
  const freshness = await readFreshness(context, id);
  if (freshness.state === "fresh") return;
  const reason = freshness.state === "stale" ? freshness.reason : "it is there already";
  throw refusal(
    "plan_stale",
    `Plan ${id} no longer fits ${target}: ${reason}. It was not approved.`,
    "Ask for a new plan.",
  );
}
