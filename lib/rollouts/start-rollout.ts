import { and, eq, isNull, sql } from "drizzle-orm";
import { recordAudit } from "@/lib/audit/record";
import type { Context } from "@/lib/auth/context";
import { requireFleet, requirePermission } from "@/lib/auth/permissions";
import { type Problem, refusal } from "@/lib/core/errors";
import type { ReportProgress } from "@/lib/core/progress";
import { listOf } from "@/lib/core/words";
import { QUEUES, queueOf } from "@/lib/jobs/queue";
import { getPlan } from "@/lib/plans/stored-plan";
import { asOperator } from "@/lib/runs/operator";
import { type Consent, reasonIn, requireClearance } from "@/lib/runs/start-run";
import { insertedRow } from "@/lib/store/inserted-row";
import { rollouts } from "@/lib/store/tables";
import { performRollout } from "./perform-rollout";
import { endRollouts, getRollout, listRollouts, type Rollout } from "./stored-rollout";

export interface RolloutInput extends Consent {
  readonly target: string;
  /** Each is for one group of the fleet. Tenants that have them already are passed over. */
  readonly planIds: readonly number[];
}

const STARTING = 0x5342_524f;

/** In this process, as a command does. */
export async function startRollout(
  context: Context,
  input: RolloutInput,
  report?: ReportProgress,
): Promise<{ id: number; ended: Promise<Problem | undefined> }> {
  const rollout = await admitRollout(context, input, context.store.presence.key);
  return { id: rollout.id, ended: performRollout(context, rollout, report) };
}

export async function queueRollout(context: Context, input: RolloutInput): Promise<number> {
  const { id } = await admitRollout(context, input);
  // It is stored, and a worker finds it even if it has no job.
  await queueOf(context.project.root)
    .then((boss) => boss.send(QUEUES.rollouts, {}, { retryLimit: 0 }))
    .catch(() => {});
  return id;
}

/** What starts another rollout of the same plans, on the same approvals. */
export async function resumeInputOf(context: Context, id: number): Promise<RolloutInput> {
  const { target, planIds, accepted, override } = await getRollout(context, id);
  return { target, planIds, accepted, override: override ?? undefined };
}

/** The runs that are under way go on to their end. No further one is begun. */
export async function cancelRollout(context: Context, id: number): Promise<void> {
  const { store, actor } = context;
  const { target } = await getRollout(context, id);
  requirePermission(actor, "apply", target);
  await store.db.transaction(async (tx) => {
    const isRunning = and(eq(rollouts.id, id), eq(rollouts.status, "running"));
    const marked = await tx.update(rollouts).set({ cancelledBy: actor.name }).where(isRunning).returning();
    if (marked.length === 0) throw refusal("run_ended", `Rollout ${id} has already ended.`);
    await recordAudit(tx, actor, {
      action: "rollout.cancelled",
      summary: `cancelled rollout ${id}`,
      target,
      details: { rollout: id },
    });
  });
  const { problem } = refusal("cancelled", `${actor.name} cancelled it before it began.`);
  await endRollouts(context, and(eq(rollouts.id, id), isNull(rollouts.worker)), problem);
}

async function admitRollout(context: Context, input: RolloutInput, worker?: number): Promise<Rollout> {
  const { store, actor } = context;
  const { target } = input;
  requireFleet(context, "apply", target);
  const digests: string[] = [];
  for (const planId of input.planIds) {
    const stored = await getPlan(context, planId);
    if (stored.target !== target) throw refusal("bad_request", `Plan ${planId} is not for ${target}.`);
    await requireClearance(context, { ...input, stored });
    digests.push(stored.plan.digest);
  }
  // This also ends one whose worker has gone.
  await listRollouts(context, target, 1);

  const [planIds, accepted] = [[...input.planIds], [...input.accepted]];
  const override = input.override === undefined ? undefined : reasonIn(input.override);
  return store.db.transaction(async (tx) => {
    await tx.execute(sql`SELECT pg_advisory_xact_lock(${STARTING})`);
    const [other] = await tx
      .select()
      .from(rollouts)
      .where(and(eq(rollouts.target, target), eq(rollouts.status, "running")));
    if (other)
      throw refusal(
        "lock_held",
        `Rollout ${other.id} is under way on ${target}. Nothing was applied.`,
        "Try again when it has ended.",
      );
    const row = {
      target,
      planIds,
      accepted,
      override,
      worker,
      status: "running",
      ...asOperator(actor),
    } as const;
    const rollout = insertedRow(await tx.insert(rollouts).values(row).returning());
    const deed = { target, details: { rollout: rollout.id, planIds, digests, accepted } };
    const plans = `plan ${listOf(planIds.map(String))}`;
    if (override)
      await recordAudit(tx, actor, {
        ...deed,
        action: "run.overridden",
        summary: `OVERRODE THE POLICY to roll out ${plans}. Reason: ${override}`,
      });
    await recordAudit(tx, actor, {
      ...deed,
      action: "rollout.started",
      summary: `started rollout ${rollout.id} of ${plans}`,
    });
    return rollout;
  });
}
