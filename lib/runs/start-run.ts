import { requirePolicy } from "@/lib/approvals/policy";
import { tallyOf } from "@/lib/approvals/tally";
import { recordAudit } from "@/lib/audit/record";
import type { Context } from "@/lib/auth/context";
import { requirePermission } from "@/lib/auth/permissions";
import { findFleet, findTarget } from "@/lib/config/find-target";
import { requireNoBackDoor } from "@/lib/config/shared-database";
import { type Problem, refusal, toProblem } from "@/lib/core/errors";
import { log } from "@/lib/core/log";
import type { ReportProgress } from "@/lib/core/progress";
import { typedText } from "@/lib/core/typed-text";
import { listOf } from "@/lib/core/words";
import { ROWS_DO_NOT_FIT } from "@/lib/dialects/rule-names";
import { dangersOf } from "@/lib/plans/plan-words";
import type { StoredPlan } from "@/lib/plans/stored-plan";
import { insertedRow } from "@/lib/store/inserted-row";
import { runs } from "@/lib/store/tables";
import { type Ending, endRun } from "./end-run";
import { Journal } from "./journal";
import { asOperator } from "./operator";
import { performRun } from "./perform-run";
import type { Resumption, Run } from "./run";

/** What whoever applies a plan has said yes to. */
export interface Consent {
  /** Rule names, or `all`. */
  readonly accepted: readonly string[];
  /** An admin's reason for running it against the policy. Staleness and dangers are checked all the same. */
  readonly override?: string;
}

export interface RunInput extends Consent {
  readonly stored: StoredPlan;
  readonly resumption?: Resumption;
  readonly report?: ReportProgress;
}

export interface StartedRun {
  readonly id: number;
  /** Settles when the run has ended, with what went wrong if anything did. */
  readonly ended: Promise<Problem | undefined>;
}

/** What can be refused without touching the target. */
export async function requireClearance(
  context: Context,
  { stored, accepted, override }: RunInput,
): Promise<void> {
  requirePermission(context.actor, override === undefined ? "apply" : "override", stored.target);
  const fleet = stored.plan.tenants && findFleet(context.project, stored.target);
  if (!fleet) requireNoBackDoor(context.project, findTarget(context.project, stored.target));
  if (stored.withdrawnAt)
    throw refusal("plan_closed", `Plan ${stored.id} was withdrawn. Nothing was applied.`);
  if (override === undefined) await requirePolicy(context, stored);
  else reasonIn(override);

  const unaccepted = dangersOf(stored.plan.forward).filter((rule) => !accepted.includes(rule));
  if (unaccepted.length === 0 || accepted.includes("all")) return;
  throw refusal(
    "hazard_not_accepted",
    `Plan ${stored.id} may destroy data or hold up traffic on ${stored.target}, and ${listOf(unaccepted, 10)} was not accepted. Nothing was applied.`,
    `If that is meant, add: --accept ${dangersOf(stored.plan.forward).join(",")}`,
  );
}

/** In this process, as a command does. The dashboard hands its runs to the queue. */
export async function startRun(context: Context, input: RunInput): Promise<StartedRun> {
  const run = await admitRun(context, input, { worker: context.store.presence.key });
  return { id: run.id, ended: carryOut(context, run).then(({ problem }) => problem) };
}

export async function carryOut(context: Context, run: Run): Promise<Ending> {
  log.info("run.started", { run: run.id, plan: run.stored.id, target: run.stored.target });
  const journal = new Journal(context.store, run);
  const ending = await performRun(context, run, journal).then(
    (verification) => ({ verification }),
    (error: unknown) => ({ problem: explained(toProblem(error), run, journal) }),
  );
  await endRun(context, run, journal, ending);
  return ending;
}

/** A driver's own error does not say where things stand. */
function explained(problem: Problem, { id, stored: { target } }: Run, journal: Journal): Problem {
  if (problem.code !== "unexpected") return problem;
  const broke = `Run ${id} on ${target} broke off: ${problem.message}`;
  return journal.hasBegun
    ? { ...problem, message: broke, nextStep: `See where it stands: signalbox resolve ${target}` }
    : { ...problem, message: `${broke}\nNothing was applied.`, nextStep: "Try again." };
}

export function reasonIn(override: string): string {
  return typedText("The reason for an override", override, 1000);
}

/** Checks, stores and audits a run that is to come: now, by this worker or by any, or else at a later time. */
export async function admitRun(
  context: Context,
  input: RunInput,
  { worker, at }: { worker?: number; at?: Date },
): Promise<Run> {
  await requireClearance(context, input);
  // A group's plan is run by a rollout.
  findTarget(context.project, input.stored.target);
  const { store, actor } = context;
  const { stored, resumption, report } = input;
  const { id: planId, target, digest, title } = stored;
  const override = input.override === undefined ? undefined : reasonIn(input.override);
  const accepted = acceptedIn(input);
  const { approvers, objectors } = await tallyOf(context, stored);
  const tenant = stored.plan.tenants && target;
  const status = at ? "scheduled" : "running";
  const row = {
    planId,
    accepted,
    override,
    resumption,
    worker,
    tenant,
    ...asOperator(actor),
    status,
    startedAt: at,
  } as const;

  return store.db.transaction(async (tx) => {
    const { id } = insertedRow(await tx.insert(runs).values(row).returning());
    const deed = { target, planId, runId: id, details: { digest, accepted, approvers, objectors } };
    if (override) {
      const summary = `OVERRODE THE POLICY to run plan ${planId}. Reason: ${override}`;
      await recordAudit(tx, actor, { ...deed, action: "run.overridden", summary });
    }
    const summary = at
      ? `scheduled run ${id} for ${at.toISOString()}: ${title}`
      : `started run ${id}: ${title}`;
    await recordAudit(tx, actor, { ...deed, action: at ? "run.scheduled" : "run.started", summary });
    return { id, stored, accepted, resumption, report, isOverride: override !== undefined };
  });
}

export function acceptedIn({ stored: { plan }, accepted }: RunInput): string[] {
  const triesAnyway =
    plan.forward.rowChecks?.length && ["all", ROWS_DO_NOT_FIT].some((name) => accepted.includes(name));
  return [...dangersOf(plan.forward), ...(triesAnyway ? [ROWS_DO_NOT_FIT] : [])];
}
