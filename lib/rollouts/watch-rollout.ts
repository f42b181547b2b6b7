import { asc, inArray } from "drizzle-orm";
import type { Context } from "@/lib/auth/context";
import { may } from "@/lib/auth/permissions";
import { splitTenantName } from "@/lib/config/tenants";
import type { Problem } from "@/lib/core/errors";
import { getPlan } from "@/lib/plans/stored-plan";
import type { Verification } from "@/lib/plans/verify";
import { markAbandoned } from "@/lib/runs/stored-run";
import { runs } from "@/lib/store/tables";
import { getRollout, type Rollout } from "./stored-rollout";

export interface TenantProgress {
  readonly tenant: string;
  readonly runId: number;
  readonly status: (typeof runs.$inferSelect)["status"];
  /** What went wrong there. */
  readonly remark?: string;
}

/** A rollout at this moment, as plain JSON. */
export interface RolloutProgress
  extends Pick<Rollout, "id" | "target" | "planIds" | "status" | "operator" | "override" | "cancelledBy"> {
  readonly problem?: Problem;
  readonly startedAt: string;
  readonly total: number;
  /** Also by earlier rollouts of the same plans. */
  readonly applied: number;
  /** Those that are running or in trouble. */
  readonly notable: readonly TenantProgress[];
  readonly mayOperate: boolean;
}

export async function watchRollout(context: Context, id: number): Promise<RolloutProgress> {
  const { target, planIds, status, operator, override, cancelledBy, problem, startedAt } = await getRollout(
    context,
    id,
  );
  const stored = await Promise.all(planIds.map((planId) => getPlan(context, planId)));
  const newest = await newestRuns(context, planIds, id);
  return {
    ...{ id, target, planIds, status, operator, override, cancelledBy },
    problem: problem ?? undefined,
    startedAt: startedAt.toISOString(),
    total: stored.flatMap(({ plan }) => plan.tenants?.names ?? []).length,
    applied: newest.filter((run) => run.status === "applied").length,
    notable: newest.filter((run) => run.status !== "applied" || run.remark),
    mayOperate: may(context.actor, "apply", target),
  };
}

/** Of each tenant, as far as this rollout and those before it. */
async function newestRuns(
  context: Context,
  planIds: readonly number[],
  rolloutId: number,
): Promise<TenantProgress[]> {
  await markAbandoned(context);
  const { id, tenant, status, problem, verification } = runs;
  const rows = await context.store.db
    .select({ id, tenant, status, problem, verification, rollout: runs.rolloutId })
    .from(runs)
    .where(inArray(runs.planId, [...planIds]))
    .orderBy(asc(id));
  const progress = rows
    .filter(({ rollout }) => (rollout ?? 0) <= rolloutId)
    .map((row): TenantProgress => {
      const isDone = row.problem?.code === "plan_done";
      const doubt = (row.verification as Verification | null)?.doubt;
      return {
        tenant: splitTenantName(row.tenant ?? "")?.tenant ?? "",
        runId: row.id,
        status: isDone ? "applied" : row.status,
        remark: isDone
          ? undefined
          : (row.problem?.message.split("\n")[0] ?? (doubt && `Not verified: ${doubt}.`)),
      };
    });
  return [...new Map(progress.map((each) => [each.tenant, each])).values()];
}
