import { asc, eq } from "drizzle-orm";
import { recordAudit } from "@/lib/audit/record";
import type { Context } from "@/lib/auth/context";
import { requirePermission } from "@/lib/auth/permissions";
import { usageError } from "@/lib/core/errors";
import { typedText } from "@/lib/core/typed-text";
import type { Plan } from "@/lib/plans/plan";
import { getPlan, type PlanEntry } from "@/lib/plans/stored-plan";
import { comments, reviews } from "@/lib/store/tables";
import type { ReviewVerdict } from "./tally";

/** One statement of a plan. */
export interface Spot {
  readonly script: "forward" | "reverse";
  readonly version: string;
  /** An index into the statements of that version's step. */
  readonly statement: number;
}

/** A comment, or a review with its note. */
export interface Remark {
  readonly key: string;
  readonly by: string;
  readonly at: Date;
  readonly text: string;
  readonly verdict?: ReviewVerdict;
  readonly spot?: Spot;
}

export async function addComment(
  context: Context,
  input: { planId: number; text: string; spot?: Spot },
): Promise<void> {
  const { store, actor } = context;
  const { planId, spot } = input;
  const { plan, target } = await getPlan(context, planId);
  requirePermission(actor, "comment", target);
  const text = typedText("A comment", input.text);
  if (spot && !hasSpot(plan, spot)) throw usageError("not_found", `Plan ${planId} has no such statement.`);

  await store.db.transaction(async (tx) => {
    await tx.insert(comments).values({ planId, author: actor.name, text, ...spot });
    const summary = `commented on plan ${planId}`;
    await recordAudit(tx, actor, {
      action: "plan.commented",
      summary,
      target,
      planId,
      details: { text, spot },
    });
  });
}

function hasSpot(plan: Plan, { script, version, statement }: Spot): boolean {
  return plan[script].steps.some((step) => step.version === version && step.statements[statement]);
}

/** Oldest first. */
export async function remarksOn({ store: { db } }: Context, { id }: PlanEntry): Promise<Remark[]> {
  const said = await db.select().from(comments).where(eq(comments.planId, id)).orderBy(asc(comments.id));
  const judged = await db.select().from(reviews).where(eq(reviews.planId, id)).orderBy(asc(reviews.id));
  return [...said.map(fromComment), ...judged.map(fromReview)].sort((left, right) => +left.at - +right.at);
}

function fromComment({
  id,
  author,
  createdAt,
  text,
  script,
  version,
  statement,
}: typeof comments.$inferSelect): Remark {
  const spot = script ? { script, version: version ?? "", statement: statement ?? 0 } : undefined;
  return { key: `comment ${id}`, by: author, at: createdAt, text, spot };
}

function fromReview({ id, reviewer, userId, createdAt, note, verdict }: typeof reviews.$inferSelect): Remark {
  const by = userId ? reviewer : `${reviewer} (no account, so it does not count)`;
  return { key: `review ${id}`, by, at: createdAt, text: note, verdict };
}
