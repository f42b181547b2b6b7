import { and, asc, eq, getTableColumns, lte } from "drizzle-orm";
import type { Context } from "@/lib/auth/context";
import { actorOfUser } from "@/lib/auth/identify";
import { may } from "@/lib/auth/permissions";
import { configuredAs } from "@/lib/config/find-target";
import type { PlanEntry } from "@/lib/plans/stored-plan";
import { plans, reviews } from "@/lib/store/tables";

export type ReviewEntry = typeof reviews.$inferSelect;
export type ReviewVerdict = ReviewEntry["verdict"];

/** Where a plan stands with its reviewers. */
export interface Tally {
  readonly needed: number;
  /** Those whose yes counts, earliest first. */
  readonly approvers: readonly string[];
  /** Those who have asked for changes. */
  readonly objectors: readonly string[];
  readonly isApproved: boolean;
  /** The actor's own verdict, if one stands. */
  readonly mine?: Exclude<ReviewVerdict, "withdrawn">;
  /** Whether the actor is an author whom the policy keeps from approving. */
  readonly isBarred: boolean;
}

export async function tallyOf(context: Context, entry: PlanEntry): Promise<Tally> {
  const { userId } = context.actor;
  // The plan of a target that has gone from the configuration can still be read. It cannot be run.
  const target = configuredAs(context.project, entry.target);
  const { approvalsNeeded: needed = 1, authorMayApprove } = target ?? {};
  const barred = authorMayApprove ? [] : await authorsOf(context, entry);
  const standing = await standingReviews(context, entry);

  const approvals = standing.filter(
    (review) => review.verdict === "approved" && !barred.includes(review.userId),
  );
  const objections = standing.filter(({ verdict }) => verdict === "changes-asked");
  const mine = standing.find((review) => review.userId === userId)?.verdict;
  return {
    needed,
    approvers: approvals.map(({ reviewer }) => reviewer),
    objectors: objections.map(({ reviewer }) => reviewer),
    isApproved: approvals.length >= needed && objections.length === 0,
    mine: mine === "withdrawn" ? undefined : mine,
    isBarred: userId !== undefined && barred.includes(userId),
  };
}

/** Having someone else rehearse one's plan again does not make it theirs alone. */
async function authorsOf({ store }: Context, { id, basis }: PlanEntry): Promise<(string | null)[]> {
  const same = and(eq(plans.basis, basis), lte(plans.id, id));
  const rows = await store.db.select({ authorId: plans.authorId }).from(plans).where(same);
  return rows.map(({ authorId }) => authorId);
}

/**
 * The newest verdict of each person who may still review. A yes is to this plan alone, but an objection
 * follows the same SQL into any other, so that making the plan again does not shake it off.
 */
async function standingReviews(
  { store }: Context,
  { id, basis, digest, target }: PlanEntry,
): Promise<ReviewEntry[]> {
  const all = await store.db
    .select(getTableColumns(reviews))
    .from(reviews)
    .innerJoin(plans, eq(plans.id, reviews.planId))
    .where(eq(plans.basis, basis))
    .orderBy(asc(reviews.id));
  const newest = new Map<string | null, ReviewEntry>();
  for (const review of all) {
    const isForThis = review.planId === id && review.digest === digest;
    const withdrawsObjection = newest.get(review.userId)?.verdict === "changes-asked";
    if (isForThis || review.verdict === "changes-asked") newest.set(review.userId, review);
    else if (withdrawsObjection) newest.delete(review.userId);
  }

  const standing: ReviewEntry[] = [];
  for (const review of newest.values()) {
    const reviewer = review.userId && (await actorOfUser(store, review.userId));
    if (reviewer && may(reviewer, "approve", target)) standing.push(review);
  }
  return standing;
}
