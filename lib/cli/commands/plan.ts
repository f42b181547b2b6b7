import type { Command } from "commander";
import { planLink } from "@/lib/core/links";
import { jsonOption, openProject } from "../options";
import { print, printJson, progressPrinter } from "../output";
import { describePlan, reportNothingToDo } from "../plan-report";
import { type RequestOptions, requestOf, withRequestOptions } from "../plan-request";

interface PlanOptions extends RequestOptions {
  readonly fresh?: boolean;
  readonly json?: boolean;
}

export function definePlan(program: Command): void {
  const command = program.command("plan <target>").description("store a plan for review and print its link");

  withRequestOptions(command)
    .option("--fresh", "rehearse again, even if the same plan is already stored")
    .addOption(jsonOption())
    .action(async (target: string, options: PlanOptions) => {
      const { approversOf } = await import("@/lib/approvals/approvals");
      const { manifestOf } = await import("@/lib/bundles/render-bundle");
      const { makePlan } = await import("@/lib/plans/make-plan");
      const { contextOf } = await import("@/lib/store/context");
      const request = requestOf(options);
      const context = await contextOf(await openProject(program));

      const stored = await makePlan(context, {
        target,
        request,
        afresh: options.fresh,
        report: progressPrinter(),
      });
      if (!stored) return reportNothingToDo(target, request, options.json);
      const link = planLink(stored.id);
      if (!options.json) return print(`${describePlan(stored.plan)}\nReview plan ${stored.id} at ${link}`);
      printJson({ plan: stored.id, link, ...manifestOf(stored.plan, await approversOf(context, stored)) });
    });
}
