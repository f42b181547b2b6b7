import { createInterface } from "node:readline/promises";
import { approversOf } from "@/lib/approvals/approvals";
import { manifestOf } from "@/lib/bundles/render-bundle";
import { takeBundle } from "@/lib/bundles/take-bundle";
import { writeBundle } from "@/lib/bundles/write-bundle";
import { findTarget } from "@/lib/config/find-target";
import type { Project } from "@/lib/config/project";
import { refusal, SignalboxError } from "@/lib/core/errors";
import { countOf } from "@/lib/core/words";
import { makePlan } from "@/lib/plans/make-plan";
import type { MigrationRequest } from "@/lib/plans/plan";
import { requireClearance, startRun } from "@/lib/runs/start-run";
import { contextOf } from "@/lib/store/context";
import { print, printJson, progressPrinter, tell } from "./output";
import { describePlan, reportNothingToDo } from "./plan-report";
import type { RunOptions } from "./run-options";

/** What `apply` and `rollback` both do. */
export async function planAndRun(
  project: Project,
  target: string,
  request: MigrationRequest,
  options: RunOptions,
): Promise<void> {
  // Where approval is needed, the plan to run is the one that was reviewed.
  const afresh = findTarget(project, target).approvalsNeeded === 0;
  const context = await contextOf(project);
  const report = progressPrinter();
  const stored = await makePlan(context, { target, request, afresh, report });
  if (!stored) return reportNothingToDo(target, request, options.json);

  tell(describePlan(stored.plan));
  const input = { stored, accepted: options.accept ?? [], report };
  await requireClearance(context, input);
  if (!options.yes) await confirm(target);
  // Before the run, so that a folder that cannot be written to stops it while nothing has changed.
  if (options.out) writeBundle(options.out, (await takeBundle(context, stored)).files);

  const run = await startRun(context, input);
  const problem = await run.ended;
  if (problem) throw new SignalboxError(problem);

  if (options.json) {
    return printJson({
      plan: stored.id,
      run: run.id,
      ...manifestOf(stored.plan, await approversOf(context, stored)),
    });
  }
  const count = countOf(stored.plan.forward.steps.length, "migration");
  print(`${request.origin === "rollback" ? "Undid" : "Applied"} ${count} on ${target} (run ${run.id}).`);
  if (options.out) print(`The SQL is in ${options.out}.`);
}

async function confirm(target: string): Promise<void> {
  if (!process.stdin.isTTY) {
    throw refusal(
      "not_confirmed",
      "There is no terminal to ask for confirmation. Nothing was applied.",
      "Add --yes.",
    );
  }
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await terminal.question(`Change ${target}? [y/N] `).catch(() => "");
  terminal.close();
  if (!/^y(es)?$/i.test(answer.trim())) throw refusal("not_confirmed", "Nothing was applied.");
}
