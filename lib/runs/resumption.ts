import type { Context } from "@/lib/auth/context";
import { findTarget } from "@/lib/config/find-target";
import type { Session } from "@/lib/connections/session";
import { refusal, usageError } from "@/lib/core/errors";
import { dialects } from "@/lib/dialects/dialects";
import type { Plan, Script } from "@/lib/plans/plan";
import { filesMoved, rowsMoved } from "@/lib/plans/staleness";
import { getPlanEntry, type StoredPlan } from "@/lib/plans/stored-plan";
import { labelOf } from "@/lib/sources/migration";
import type { Step } from "@/lib/sources/step";
import { dialectOf } from "@/lib/targets/pools";
import { bareVersion, failedVersion, versionsAfter } from "@/lib/targets/versions";
import { alignBeginningNote } from "./beginning-note";
import { mentions } from "./debris";
import { openTransactionAt } from "./judge-step";
import { readStanding } from "./read-aftermath";
import type { Aftermath, Resumption } from "./run";
import { leavesState, readingOnly } from "./session-state";
import { getRun, listRuns, type RunEntry } from "./stored-run";
import { alreadyResolved } from "./unsettled";

const LOOKED_BACK = 1000;

export interface Stopped extends Aftermath {
  readonly runId: number;
  readonly plan: Plan;
  readonly next: NonNullable<Aftermath["next"]>;
  readonly step: Step;
}

/**
 * `chosen` is the number of a statement of the migration that it stopped in, from one. `isFree` is false where a
 * policy stands: what was approved must then be what runs, so the choice is only among the unknown statements.
 */
export function resumptionOf(stopped: Stopped, chosen: number | undefined, isFree: boolean): Resumption {
  const { runId, next, unknown } = stopped;
  if (chosen === undefined && unknown.length > 0) {
    throw refusal(
      "outcome_unknown",
      `It is unknown whether statement ${(unknown[0] ?? 0) + 1} of ${labelOf(stopped.step)} took effect, so Signalbox does not choose where to go on.`,
      "Look at the target, then name the first statement to run, with --from.",
    );
  }
  const statement = chosen === undefined ? next.statement : chosen - 1;
  if (!isFree && (statement < next.statement || statement > Math.max(next.statement - 1, ...unknown) + 1)) {
    throw refusal(
      "not_approved",
      `Going on from statement ${statement + 1} would leave out or repeat some of what was approved. Nothing was applied.`,
      "Go on from where it stopped, or have an admin do it with --override.",
    );
  }
  const obstacle = obstacleAt(stopped, statement);
  if (!obstacle)
    return { runId, from: { step: next.step, statement }, isChosen: isFree && chosen !== undefined };
  throw usageError(
    "cannot_resume",
    `${labelOf(stopped.step)} cannot go on from statement ${statement + 1}: ${obstacle}.`,
    "Name another statement, or finish the migration by hand and mark it as applied.",
  );
}

function obstacleAt({ plan, step }: Stopped, index: number): string | undefined {
  const { statements } = step;
  if (!statements[index]) return `it has ${statements.length}`;
  if (index === 0) return undefined;
  if (step.code) return "code runs from its start";
  if (step.transaction) return "it is one transaction";
  if (openTransactionAt(dialects[plan.dialect], step, index) !== undefined)
    return "that is inside a transaction";
  const isOnlyHistory = statements.slice(index).every(({ role }) => role === "history");
  const stateful = isOnlyHistory ? -1 : statements.slice(0, index).findIndex(({ sql }) => leavesState(sql));
  return stateful < 0 ? undefined : `what statement ${stateful + 1} had set up went with its session`;
}

/** Under the lock: checks that the target is still where the run left it, and clears away a failed index build. */
export async function prepareResumption(
  context: Context,
  session: Session,
  stored: StoredPlan,
  resumption: Resumption,
): Promise<number[]> {
  const { runId, from } = resumption;
  const target = findTarget(context.project, stored.target);
  const reason = await readingOnly(session, target, () => whatMoved(context, session, stored, resumption));
  if (reason) {
    throw refusal(
      "plan_stale",
      `Run ${runId} cannot be resumed: ${reason}. Nothing was applied.`,
      `See where it stands: signalbox resolve ${target.name}`,
    );
  }
  const step = stored.plan.forward.steps[from.step];
  if (step?.ifUndone) {
    const { versions } = await readingOnly(session, target, () =>
      readStanding(session, context.project, target),
    );
    await alignBeginningNote(session, step, from.statement, versions);
  }
  const { sql = "" } = step?.statements[from.statement] ?? {};
  const all = /^CREATE\b/i.test(sql) ? await dialectOf(target).activity.findDebris(session) : [];
  const debris = all.filter(({ name }) => mentions(sql, name));
  for (const { removal } of debris) await session.execute(removal);
  return [runId];
}

async function whatMoved(
  context: Context,
  session: Session,
  { id, plan }: StoredPlan,
  { runId, from, isChosen }: Resumption,
): Promise<string | undefined> {
  const { aftermath, resolution } = await getRun(context, runId);
  if (resolution) throw alreadyResolved(runId);
  const later = (await listRuns(context, { target: plan.target }, LOOKED_BACK)).find(
    (run) => run.id > runId && hasBegun(run),
  );
  if (later) return `run ${later.id} has been at ${plan.target} since`;
  const { appliedAt, withdrawnAt } = await getPlanEntry(context, id);
  if (appliedAt || withdrawnAt) return `its plan has been ${appliedAt ? "applied" : "withdrawn"}`;

  const target = findTarget(context.project, plan.target);
  const { versions, fingerprint } = await readStanding(session, context.project, target);
  if (!isHistoryAt(plan.forward, from.step, versions)) return "the history has changed since";
  const mayDiffer = isChosen || aftermath?.debris.length;
  if (!mayDiffer && fingerprint !== aftermath?.fingerprint)
    return "the schema has changed since. If that is meant, name the statement to go on from, which takes an override where there is a policy";
  return filesMoved(context, target, plan) ?? rowsMoved(session, target, plan);
}

/** The run may have noted there, as the tool does, that it has begun this step. */
function isHistoryAt(
  { history, direction, steps }: Script,
  index: number,
  found: readonly string[],
): boolean {
  const expected = versionsAfter(history, direction, steps.slice(0, index));
  const { version = "" } = steps[index] ?? {};
  if (!found.includes(failedVersion(version))) return found.join() === expected.join();
  const others = (versions: readonly string[]) =>
    versions.filter((each) => bareVersion(each) !== version).join();
  return others(found) === others(expected);
}

function hasBegun({ status, isUnsettled, aftermath, resolution }: RunEntry): boolean {
  return status === "applied" || isUnsettled || aftermath !== null || resolution !== null;
}
