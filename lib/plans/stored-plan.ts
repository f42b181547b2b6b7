import { and, desc, eq, getTableColumns, isNull } from "drizzle-orm";
import type { Context } from "@/lib/auth/context";
import { requirePermission } from "@/lib/auth/permissions";
import { failure, type Problem, refusal, SignalboxError, usageError } from "@/lib/core/errors";
import { digestOf } from "@/lib/core/hash";
import { hasLeft } from "@/lib/store/presence";
import type { Transaction } from "@/lib/store/store";
import { plans } from "@/lib/store/tables";
import type { Plan, PlanRequest } from "./plan";
import type { Verification } from "./verify";

/** A plan's row without its content, which can be large. */
export interface PlanEntry
  extends Omit<typeof plans.$inferSelect, "content" | "worker" | "request" | "outside"> {
  readonly request: PlanRequest;
  /** What was found after someone ran its bundle by hand. */
  readonly outside: Verification | null;
}

export interface StoredPlan extends PlanEntry {
  readonly plan: Plan;
}

const { content: _content, worker: _worker, ...columns } = getTableColumns(plans);
export const entryColumns = columns;

const ABANDONED: Problem = {
  code: "interrupted",
  kind: "failed",
  message: "Signalbox stopped during this rehearsal. Nothing was changed on the target.",
  nextStep: "Make the plan again.",
};

export async function failAbandonedPlans({ store }: Context): Promise<void> {
  await store.db
    .update(plans)
    .set({ status: "failed", problem: ABANDONED })
    .where(and(eq(plans.status, "rehearsing"), hasLeft(plans.worker)));
}

export async function getPlanEntry(context: Context, id: number): Promise<PlanEntry> {
  await failAbandonedPlans(context);
  const [row] = await context.store.db.select(entryColumns).from(plans).where(eq(plans.id, id));
  if (!row) throw usageError("not_found", `There is no plan ${id}.`, "Check the link.");
  requirePermission(context.actor, "view", row.target);
  return row as PlanEntry;
}

export async function listPlans(context: Context, target: string, limit: number): Promise<PlanEntry[]> {
  requirePermission(context.actor, "view", target);
  await failAbandonedPlans(context);
  const ofTarget = context.store.db.select(entryColumns).from(plans).where(eq(plans.target, target));
  return (await ofTarget.orderBy(desc(plans.id)).limit(limit)) as PlanEntry[];
}

/** Throws if the rehearsal failed or has not ended. */
export async function getPlan(context: Context, id: number): Promise<StoredPlan> {
  const entry = await getPlanEntry(context, id);
  if (entry.problem) throw new SignalboxError(entry.problem);
  if (entry.status !== "ready")
    throw refusal("plan_not_ready", `Plan ${id} is still being rehearsed.`, "Wait for it.");

  const [row] = await context.store.db.select({ content: plans.content }).from(plans).where(eq(plans.id, id));
  const { digest, ...content } = (row?.content ?? {}) as Plan;
  if (digest !== entry.digest || digestOf(content) !== digest) {
    throw failure(
      "plan_altered",
      `Plan ${id} no longer matches its digest: it was changed in the store.`,
      "Make a new plan.",
    );
  }
  return { ...entry, plan: { ...content, digest } };
}

/** Neither applied nor withdrawn. An applied plan is spent with its approvals, even if the target is put back. */
export const isOpen = and(isNull(plans.appliedAt), isNull(plans.withdrawnAt));

/** Throws unless the plan is open, and keeps it so until the transaction ends. */
export async function holdOpen(tx: Transaction, id: number): Promise<void> {
  const [open] = await tx
    .select({ id: plans.id })
    .from(plans)
    .where(and(eq(plans.id, id), isOpen))
    .for("update");
  if (!open) throw refusal("plan_closed", `Plan ${id} has been applied or withdrawn. Nothing was changed.`);
}
