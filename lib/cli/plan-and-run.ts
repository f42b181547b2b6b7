import { manifestOf } from "@/lib/bundles/render-bundle";
import { writeBundle } from "@/lib/bundles/write-bundle";
import { SignalboxError } from "@/lib/core/errors";
import { countOf, describeMoment, listOf } from "@/lib/core/words";
import { requireKnownRules } from "@/lib/dialects/rule-names";
import type { CopyRequest, FileRequest, Plan } from "@/lib/plans/plan";
import { confirm } from "./confirm";
import type { Desk, RunResult } from "./desk";
import { print, printJson, progressPrinter, tell } from "./output";
import { describePlan, reportNothingToDo } from "./plan-report";
import type { RunOptions } from "./run-options";

/** What `apply`, `rollback` and `seed` all do. */
export async function planAndRun(
  desk: Desk,
  target: string,
  request: FileRequest | CopyRequest,
  options: RunOptions,
): Promise<void> {
  requireKnownRules(options.accept?.filter((rule) => rule !== "all") ?? []);
  const fleet = request.origin !== "copy" && desk.fleetOf?.(target);
  if (fleet) return (await import("./rolling-out")).planAndRollOut(fleet, target, request, options);
  const report = progressPrinter();
  // Where there is a policy, the plan to run is the one that was reviewed.
  const sheet = await desk.makePlan({ target, request, afresh: options.fresh || "unless-protected", report });
  if (!sheet) return reportNothingToDo(target, request, options.json);

  const { id, plan, approvers } = sheet;
  tell(describePlan(plan));
  const consent = { accepted: options.accept ?? [], override: options.override };
  await desk.requireClearance(id, consent);
  if (consent.override)
    tell(`This overrides the policy of ${target}, and will be recorded with your reason.`);
  if (!options.yes) await confirm(target);
  // Before the run, so that a folder that cannot be written to stops it while nothing has changed.
  if (options.out) writeBundle(options.out, await desk.takeBundle(id));

  if (options.at)
    return reportScheduled(id, await desk.schedule(id, consent, options.at), options.at, options.json);
  const run = await desk.run(id, consent, report);
  requireApplied(run);
  const { verified } = run.verification ?? {};
  if (options.json)
    return printJson({ plan: id, run: run.id, verified, checks: run.notes, ...manifestOf(plan, approvers) });
  if (request.origin === "copy")
    return print([...(run.notes ?? []), `Copied to ${target} (run ${run.id}).`].join("\n"));
  print(`${describeDone(plan)} on ${target} (run ${run.id}).`);
  if (options.out) print(`The SQL is in ${options.out}.`);
}

function describeDone({ origin, forward: { steps, direction } }: Plan): string {
  const what = origin === "seeds" ? "the seeds" : countOf(steps.length, "migration");
  if (origin === "mark") return `Marked ${what} as ${direction === "up" ? "applied" : "undone"}`;
  return `${origin === "rollback" ? "Undid" : "Applied"} ${what}`;
}

export function requireApplied({ problem, verification }: RunResult): void {
  if (problem) throw new SignalboxError(problem);
  if (!verification?.doubt) return;
  const names = verification.differences.map(({ name }) => name);
  tell(`Not verified: ${verification.doubt}.${names.length > 0 ? ` It differs in ${listOf(names)}.` : ""}`);
}

function reportScheduled(plan: number, run: number, at: Date, json: boolean | undefined): void {
  if (json) printJson({ plan, run, scheduledFor: at });
  else print(`Run ${run} is scheduled for ${describeMoment(at)}. A server or a worker must be running then.`);
}
