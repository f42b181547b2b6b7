import { and, desc, eq, gt, inArray, isNull, notExists, or, sql } from "drizzle-orm";
import { alias } from "drizzle-orm/pg-core";
import type { Actor } from "@/lib/auth/actor";
import type { Context } from "@/lib/auth/context";
import { may, visiblePart } from "@/lib/auth/permissions";
import { entryColumns, isOpen, type PlanEntry } from "@/lib/plans/stored-plan";
import { plans } from "@/lib/store/tables";
import { type Tally, tallyOf } from "./tally";

export interface InboxItem {
  readonly entry: PlanEntry;
  readonly task: "review" | "apply" | "rework";
}

/** The plans that wait for the actor, newest first. It asks no target, so one may turn out to be stale. */
export async function readInbox(context: Context): Promise<InboxItem[]> {
  const items: InboxItem[] = [];
  for (const entry of await currentPlans(context)) {
    const task = taskFor(context.actor, entry, await tallyOf(context, entry));
    if (task) items.push({ entry, task });
  }
  return items;
}

function taskFor(actor: Actor, { target, authorId }: PlanEntry, tally: Tally): InboxItem["task"] | undefined {
  if (tally.isApproved) return may(actor, "apply", target) ? "apply" : undefined;
  if (tally.objectors.length > 0 && authorId === actor.userId) return "rework";
  const isAsked = !tally.mine && !tally.isBarred && tally.approvers.length < tally.needed;
  return isAsked && may(actor, "approve", target) ? "review" : undefined;
}

/** Open plans for targets that need approvals, but not those that a run or a newer plan has overtaken. */
async function currentPlans({ project, store: { db }, actor }: Context): Promise<PlanEntry[]> {
  const visible = visiblePart(project, actor);
  const targets = [...visible.targets, ...visible.fleets].filter(
    ({ approvalsNeeded }) => approvalsNeeded > 0,
  );
  const other = alias(plans, "other");
  const replacesIt = and(
    gt(other.askedAt, plans.askedAt),
    eq(sql`${other.request}::text`, sql`${plans.request}::text`),
    eq(other.status, "ready"),
    isNull(other.withdrawnAt),
  );
  const isOfSameGroup = sql`${other.request}->>'groupOf' IS NOT DISTINCT FROM ${plans.request}->>'groupOf'`;
  const overtaking = db
    .select({ id: other.id })
    .from(other)
    .where(
      and(eq(other.target, plans.target), isOfSameGroup, or(gt(other.appliedAt, plans.askedAt), replacesIt)),
    );

  const isOfTargets = inArray(
    // A tenant's goes by its fleet's name.
    sql`regexp_replace(${plans.target}, ':[^@]*', '')`,
    targets.map(({ name }) => name),
  );
  const current = db
    .select(entryColumns)
    .from(plans)
    .where(and(isOfTargets, eq(plans.status, "ready"), isOpen, notExists(overtaking)));
  return (await current.orderBy(desc(plans.askedAt))) as PlanEntry[];
}
