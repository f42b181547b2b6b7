import { requirePolicy } from "@/lib/approvals/policy";
import { tallyOf } from "@/lib/approvals/tally";
import { recordAudit } from "@/lib/audit/record";
import type { Context } from "@/lib/auth/context";
import { requirePermission } from "@/lib/auth/permissions";
import { findTarget } from "@/lib/config/find-target";
import { requireNoBackDoor } from "@/lib/config/shared-database";
import { type Problem, refusal, toProblem } from "@/lib/core/errors";
import type { ReportProgress } from "@/lib/core/progress";
import { typedText } from "@/lib/core/typed-text";
import { listOf } from "@/lib/core/words";
import { dangersOf } from "@/lib/plans/plan-words";
import type { StoredPlan } from "@/lib/plans/stored-plan";
import { insertedRow } from "@/lib/store/inserted-row";
import { runs } from "@/lib/store/tables";
import { endRun } from "./end-run";
import { performRun } from "./perform-run";

/** What whoever applies a plan has said yes to. */
export interface Consent {
  /** Rule names, or `all`. */
  readonly accepted: readonly string[];
  /** An admin's reason for running it against the policy. Staleness and dangers are checked all the same. */
  readonly override?: string;
}

export interface RunInput extends Consent {
  readonly stored: StoredPlan;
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
  requireNoBackDoor(context.project, findTarget(context.project, stored.target));
  if (stored.withdrawnAt)
    throw refusal("plan_closed", `Plan ${stored.id} was withdrawn. Nothing was applied.`);
  if (override === undefined) await requirePolicy(context, stored);
  else reasonIn(override);

  const unaccepted = dangersOf(stored.plan.forward).filter((rule) => !accepted.includes(rule));
  if (unaccepted.length === 0 || accepted.includes("all")) return;
  throw refusal(
    "hazard_not_accepted",
    `Plan ${stored.id} may destroy data on ${stored.target}, and ${listOf(unaccepted, 10)} was not accepted. Nothing was applied.`,
    `If that is meant, add: --accept ${dangersOf(stored.plan.forward).join(",")}`,
  );
}

export async function startRun(context: Context, input: RunInput): Promise<StartedRun> {
  await requireClearance(context, input);
  const { stored, report } = input;
  const override = input.override === undefined ? undefined : reasonIn(input.override);
  const id = await insertRun(context, stored, override);

  const run = { id, stored, report, isOverride: override !== undefined };
  const outcome = performRun(context, run).then(() => undefined, toProblem);
  return { id, ended: outcome.then((problem) => endRun(context, run, problem)) };
}

function reasonIn(override: string): string {
  return typedText("The reason for an override", override, 1000);
}

async function insertRun(
  context: Context,
  stored: StoredPlan,
  override: string | undefined,
): Promise<number> {
  const { store, actor } = context;
  const { id: planId, target, digest } = stored;
  const accepted = dangersOf(stored.plan.forward);
  const { approvers, objectors } = await tallyOf(context, stored);
  const row = { planId, accepted, override, operator: actor.name, worker: store.presence.key };

  return store.db.transaction(async (tx) => {
    const { id } = insertedRow(
      await tx
        .insert(runs)
        .values({ ...row, status: "running" })
        .returning(),
    );
    const deed = { target, planId, runId: id, details: { digest, accepted, approvers, objectors } };
    if (override) {
      const summary = `OVERRODE THE POLICY to run plan ${planId}. Reason: ${override}`;
      await recordAudit(tx, actor, { ...deed, action: "run.overridden", summary });
    }
    await recordAudit(tx, actor, {
      ...deed,
      action: "run.started",
      summary: `started run ${id}: ${stored.title}`,
    });
    return id;
  });
}
