import type { Context } from "@/lib/auth/context";
import { writeBundle } from "@/lib/bundles/write-bundle";
import { refusal, SignalboxError, usageError } from "@/lib/core/errors";
import { countOf } from "@/lib/core/words";
import type { FileRequest } from "@/lib/plans/plan";
import { cancelRollout, type RolloutInput, resumeInputOf, startRollout } from "@/lib/rollouts/start-rollout";
import { listRollouts } from "@/lib/rollouts/stored-rollout";
import { type RolloutProgress, watchRollout } from "@/lib/rollouts/watch-rollout";
import { confirm } from "./confirm";
import { folderOfGroup, forEachGroup } from "./each-group";
import { localDesk } from "./local-desk";
import { columns, print, printJson, progressPrinter, tell } from "./output";
import { describePlan, reportNothingToDo } from "./plan-report";
import type { ResolveOptions } from "./resolving";
import type { RunOptions } from "./run-options";
import { cancellably } from "./stopping";

export async function planAndRollOut(
  context: Context,
  target: string,
  request: FileRequest,
  options: RunOptions,
): Promise<void> {
  if (options.at) throw usageError("bad_usage", "A rollout cannot be scheduled.");
  const desk = localDesk(context);
  const sheets = await forEachGroup(context.project, target, request, (ofGroup) =>
    desk.makePlan({ target, request: ofGroup, afresh: options.fresh, report: progressPrinter() }),
  );
  if (sheets.length === 0)
    return process.exitCode ? undefined : reportNothingToDo(target, request, options.json);

  const consent = { accepted: options.accept ?? [], override: options.override };
  for (const { plan } of sheets) tell(describePlan(plan));
  for (const { id } of sheets) await desk.requireClearance(id, consent);
  if (!options.yes) await confirm(target);
  for (const [index, { id }] of sheets.entries()) {
    if (options.out) writeBundle(folderOfGroup(options.out, index), await desk.takeBundle(id));
  }
  await rollOut(context, { ...consent, target, planIds: sheets.map(({ id }) => id) }, options.json);
}

export async function resolveRollout(
  context: Context,
  target: string,
  options: ResolveOptions,
): Promise<void> {
  if (options.as || options.from)
    throw usageError(
      "is_a_fleet",
      "That is for the run of one tenant.",
      `Name it as ${target.replace("@", ":TENANT@")}.`,
    );
  const [last] = await listRollouts(context, target, 1);
  if (!options.resume) {
    const rollout = last && (await watchRollout(context, last.id));
    return options.json
      ? printJson({ rollout: rollout ?? null })
      : print(rollout ? describe(rollout) : `${target} has had no rollout.`);
  }
  if (last?.status !== "stopped")
    throw refusal("nothing_to_resolve", `${target} has no rollout that has stopped.`);
  if (!options.yes) await confirm(target);
  await rollOut(context, await resumeInputOf(context, last.id), options.json);
}

async function rollOut(context: Context, input: RolloutInput, json: boolean | undefined): Promise<void> {
  const { id, ended } = await startRollout(context, input, progressPrinter());
  const problem = await cancellably(ended, () => cancelRollout(context, id));
  const rollout = await watchRollout(context, id);
  if (json) printJson({ rollout });
  else print(describe(rollout));
  if (problem) throw new SignalboxError(problem);
}

function describe({ id, target, applied, total, notable }: RolloutProgress): string {
  const rows = notable.map(({ tenant, status, runId, remark = "" }) => [
    tenant,
    status,
    `run ${runId}`,
    remark,
  ]);
  return [
    columns(rows),
    `${applied} of ${countOf(total, "tenant")} of ${target} have their plan (rollout ${id}).`,
  ]
    .filter(Boolean)
    .join("\n");
}
