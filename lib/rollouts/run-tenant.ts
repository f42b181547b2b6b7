import { and, desc, eq, isNull, sql } from "drizzle-orm";
import type { Context } from "@/lib/auth/context";
import type { Fleet } from "@/lib/config/project";
import { tenantOf, tenantTargetName } from "@/lib/config/tenants";
import { outcomeOf } from "@/lib/core/errors";
import { forTenant } from "@/lib/plans/for-tenant";
import type { Plan } from "@/lib/plans/plan";
import type { StoredPlan } from "@/lib/plans/stored-plan";
import { type Ending, recordOutcome } from "@/lib/runs/end-run";
import { examineRun, hasStopped } from "@/lib/runs/examine-run";
import { asOperator } from "@/lib/runs/operator";
import { resumeInput } from "@/lib/runs/resolve-run";
import type { Resumption } from "@/lib/runs/run";
import { acceptedIn, carryOut } from "@/lib/runs/start-run";
import { markAbandoned } from "@/lib/runs/stored-run";
import { insertedRow } from "@/lib/store/inserted-row";
import { runs } from "@/lib/store/tables";
import type { Rollout } from "./stored-rollout";

/** `passed over` is for one on which nothing was tried: it is down, is gone, or has changed. */
export type TenantOutcome = "applied" | "had it" | "failed" | "passed over";

export interface Assignment {
  readonly stored: StoredPlan;
  readonly tenant: string;
  /** An earlier run of this plan that stopped there. */
  readonly stoppedRun?: number;
}

const NEVER_REACHED = [
  "unreachable",
  "no_such_database",
  "sign_in_refused",
  "session_setup_failed",
  "too_many_connections",
];

/** The newest run of this plan that began on each tenant's target and did not end well. */
export async function stoppedRunsOf(context: Context, planId: number): Promise<Map<string | null, number>> {
  await markAbandoned(context);
  const hasBegun = sql`(${runs.isUnsettled} OR ${runs.aftermath} IS NOT NULL)`;
  const rows = await context.store.db
    .select({ tenant: runs.tenant, id: runs.id })
    .from(runs)
    .where(and(eq(runs.planId, planId), hasStopped, hasBegun, isNull(runs.resolution)))
    .orderBy(desc(runs.id));
  return new Map(rows.toReversed().map(({ tenant, id }) => [tenant, id]));
}

/** An ordinary run, with all its checks. */
export async function runTenant(
  context: Context,
  fleet: Fleet,
  rollout: Rollout,
  assignment: Assignment,
): Promise<TenantOutcome> {
  const { store, actor } = context;
  const { stored, tenant, stoppedRun } = assignment;
  const target = tenantTargetName(fleet, tenant);
  const prepared = await outcomeOf(async () => ({
    stored: forTenant(stored, tenantOf(fleet, tenant)),
    resumption: await resumptionAfter(context, stored.plan, stoppedRun),
  }));
  const accepted = acceptedIn({ stored, accepted: rollout.accepted });
  const { id: rolloutId, override } = rollout;
  const row = {
    planId: stored.id,
    tenant: target,
    rolloutId,
    accepted,
    override,
    resumption: prepared.value?.resumption,
  };
  const inserting = store.db
    .insert(runs)
    .values({ ...row, ...asOperator(actor), worker: store.presence.key, status: "running" });
  const { id } = insertedRow(await inserting.returning({ id: runs.id }));

  if (prepared.problem) {
    await recordOutcome(context, { id, stored: { ...stored, target } }, prepared);
    return "passed over";
  }
  return outcomeIn(
    await carryOut(context, { ...prepared.value, id, accepted, rolloutId, isOverride: override !== null }),
  );
}

/** Whoever resumes a rollout resumes its runs. One of which anything is unknown waits for a person. */
async function resumptionAfter(
  context: Context,
  { forward }: Plan,
  runId: number | undefined,
): Promise<Resumption | undefined> {
  if (runId === undefined) return undefined;
  const { aftermath, isUnsettled } = await examineRun(context, runId);
  const { next } = aftermath ?? {};
  // The history may say that the first step has begun, which a new run would take for a change.
  const isAtStart = next?.step === 0 && !(forward.steps[0]?.ifUndone && next.statement > 0);
  const isAtEitherEnd = aftermath && !isUnsettled && (!next || isAtStart);
  return isAtEitherEnd ? undefined : (await resumeInput(context, runId)).resumption;
}

function outcomeIn({ problem, verification }: Ending): TenantOutcome {
  // One that comes out with another schema than the rehearsal's is a reason to stop, as a failure is.
  if (!problem) return verification?.differences.length && verification.isAlike ? "failed" : "applied";
  if (problem.code === "plan_done") return "had it";
  return problem.kind === "failed" && !NEVER_REACHED.includes(problem.code) ? "failed" : "passed over";
}
