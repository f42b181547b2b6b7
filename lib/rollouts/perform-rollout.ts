import { and, eq, isNull, sql } from "drizzle-orm";
import { requireApprovals, requirePolicy } from "@/lib/approvals/policy";
import type { Context } from "@/lib/auth/context";
import { requireFleet } from "@/lib/auth/permissions";
import type { Fleet } from "@/lib/config/project";
import { tenantTargetName } from "@/lib/config/tenants";
import { failure, outcomeOf, type Problem, toProblem } from "@/lib/core/errors";
import { inParallel } from "@/lib/core/in-parallel";
import type { ReportProgress } from "@/lib/core/progress";
import { countOf } from "@/lib/core/words";
import { tenantsLeft } from "@/lib/plans/for-tenant";
import { getPlan, type StoredPlan } from "@/lib/plans/stored-plan";
import { plans, rollouts } from "@/lib/store/tables";
import { forgetCensuses } from "@/lib/targets/groups";
import { type Assignment, runTenant, stoppedRunsOf, type TenantOutcome } from "./run-tenant";
import { endRollouts, type Rollout } from "./stored-rollout";

/** Never throws. It gives why not all tenants have their plan, if they do not. */
export async function performRollout(
  context: Context,
  rollout: Rollout,
  report?: ReportProgress,
): Promise<Problem | undefined> {
  const { problem } = await outcomeOf(async () => {
    const fleet = requireFleet(context, rollout.override === null ? "apply" : "override", rollout.target);
    await new Wave(context, fleet, rollout, report).roll();
  });
  await forgetCensuses();
  // If the store is away, this process's presence has gone too, and others end it.
  await endRollouts(context, eq(rollouts.id, rollout.id), problem).catch(() => {});
  return problem;
}

class Wave {
  readonly #context: Context;
  readonly #fleet: Fleet;
  readonly #rollout: Rollout;
  readonly #report?: ReportProgress;
  readonly #outcomes = new Map<Assignment, TenantOutcome>();
  #total = 0;
  #failures = 0;
  /** Why no further run is begun. */
  #halt?: unknown;

  constructor(context: Context, fleet: Fleet, rollout: Rollout, report?: ReportProgress) {
    this.#context = context;
    this.#fleet = fleet;
    this.#rollout = rollout;
    this.#report = report;
  }

  async roll(): Promise<void> {
    const groups = await Promise.all(this.#rollout.planIds.map((id) => this.#assignmentsOf(id)));
    this.#total = groups.flat().length;
    for (const group of groups) await this.#sendCanaries(group);

    // Each run may need a second connection, to be watched by.
    const { perServer = 2, total = 2 } = this.#fleet.limits ?? {};
    const lanes = Math.min(this.#fleet.rollout.parallel, Math.floor(Math.min(perServer, total) / 2));
    await inParallel(
      groups.flat().filter((each) => !this.#outcomes.has(each)),
      lanes,
      (each) => this.#run(each),
    );

    const left = groups.map((group) => group.filter((each) => !this.#hasPlan(each)).length);
    for (const [index, id] of this.#rollout.planIds.entries())
      if (left[index] === 0) await this.#markApplied(id);
    if (this.#halt) throw this.#asFailureOnceBegun(this.#halt);
    const count = left.reduce((sum, each) => sum + each, 0);
    if (count > 0) throw this.#stopped(`${countOf(count, "tenant")} of ${this.#total} did not get the plan.`);
  }

  /** A refusal promises that nothing was changed, which no longer holds once a tenant's run has begun. */
  #asFailureOnceBegun(error: unknown): unknown {
    const problem = toProblem(error);
    const begun = [...this.#outcomes.values()].filter((each) => each === "applied" || each === "failed");
    if (problem.kind !== "refused" || begun.length === 0) return error;
    const cause = problem.message.replace(/ Nothing was \w+\.$/, "");
    return this.#stopped(`${cause} It stopped after running on ${countOf(begun.length, "tenant")}.`);
  }

  #hasPlan(assignment: Assignment): boolean {
    const outcome = this.#outcomes.get(assignment);
    return outcome === "applied" || outcome === "had it";
  }

  async #assignmentsOf(planId: number): Promise<Assignment[]> {
    const stored = await getPlan(this.#context, planId);
    if (this.#rollout.override === null) await requirePolicy(this.#context, stored);
    const stopped = await stoppedRunsOf(this.#context, planId);
    const tenants = await tenantsLeft(this.#context, stored);
    return tenants.map((tenant) => ({
      stored,
      tenant,
      stoppedRun: stopped.get(tenantTargetName(this.#fleet, tenant)),
    }));
  }

  /** One at a time, until enough have had it. One on which nothing ran has shown nothing. */
  async #sendCanaries(group: readonly Assignment[]): Promise<void> {
    let wanted = this.#fleet.rollout.canary;
    for (const assignment of group) {
      if (wanted === 0 || this.#halt) return;
      const outcome = await this.#run(assignment);
      if (outcome === "applied") wanted--;
      if (outcome === "failed")
        this.#halt = this.#stopped(`It stopped, because it failed on its canary, ${assignment.tenant}.`);
    }
  }

  async #run(assignment: Assignment): Promise<TenantOutcome | undefined> {
    const { stored, tenant } = assignment;
    try {
      await this.#requireClearance(stored);
      if (this.#halt) return undefined;
      this.#report?.({ stage: "Rolling out", detail: tenant, done: this.#outcomes.size, total: this.#total });
      const outcome = await runTenant(this.#context, this.#fleet, this.#rollout, assignment);
      this.#outcomes.set(assignment, outcome);
      if (outcome === "failed" && ++this.#failures >= this.#fleet.rollout.maxFailures) {
        throw this.#stopped(`It stopped, because it failed on ${countOf(this.#failures, "tenant")}.`);
      }
    } catch (error) {
      this.#halt ??= error;
    }
    return this.#outcomes.get(assignment);
  }

  /** Asked anew before each run: a whole fleet can be changed within a second. */
  async #requireClearance(stored: StoredPlan): Promise<void> {
    if (this.#halt) return;
    const [row] = await this.#context.store.db
      .select({ by: rollouts.cancelledBy })
      .from(rollouts)
      .where(eq(rollouts.id, this.#rollout.id));
    if (row?.by) throw failure("cancelled", `${row.by} cancelled it.`, this.#wayOn());
    if (this.#rollout.override === null) await requireApprovals(this.#context, stored);
  }

  async #markApplied(planId: number): Promise<void> {
    await this.#context.store.db
      .update(plans)
      .set({ appliedAt: sql`now()` })
      .where(and(eq(plans.id, planId), isNull(plans.appliedAt)));
  }

  #stopped(message: string): Error {
    return failure("rollout_stopped", message, this.#wayOn());
  }

  #wayOn(): string {
    return `Remove the causes, and go on: signalbox resolve ${this.#fleet.name} --resume`;
  }
}
