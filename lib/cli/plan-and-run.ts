import { manifestOf } from "@/lib/bundles/render-bundle";
import { writeBundle } from "@/lib/bundles/write-bundle";
import { SignalboxError } from "@/lib/core/errors";
import { countOf } from "@/lib/core/words";
import type { FileRequest } from "@/lib/plans/plan";
import { confirm } from "./confirm";
import type { Desk } from "./desk";
import { print, printJson, progressPrinter, tell } from "./output";
import { describePlan, reportNothingToDo } from "./plan-report";
import type { RunOptions } from "./run-options";

/** What `apply`, `rollback` and `seed` all do. */
export async function planAndRun(
  desk: Desk,
  target: string,
  request: FileRequest,
  options: RunOptions,
): Promise<void> {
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

  const run = await desk.run(id, consent, report);
  if (run.problem) throw new SignalboxError(run.problem);
  if (options.json) return printJson({ plan: id, run: run.id, ...manifestOf(plan, approvers) });
  const what = request.origin === "seeds" ? "the seeds" : countOf(plan.forward.steps.length, "migration");
  print(`${request.origin === "rollback" ? "Undid" : "Applied"} ${what} on ${target} (run ${run.id}).`);
  if (options.out) print(`The SQL is in ${options.out}.`);
}
