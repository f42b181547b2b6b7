import type { Command } from "commander";
import { type DeskOptions, openDesk, withDeskOptions } from "../desk";
import { jsonOption } from "../options";
import { print, printJson, progressPrinter } from "../output";
import { describePlan, reportNothingToDo } from "../plan-report";
import { type RequestOptions, requestOf, withRequestOptions } from "../plan-request";

interface PlanOptions extends RequestOptions, DeskOptions {
  readonly json?: boolean;
}

export function definePlan(program: Command): void {
  const command = program.command("plan <target>").description("store a plan for review and print its link");

  withRequestOptions(withDeskOptions(command))
    .addOption(jsonOption())
    .action(async (target: string, options: PlanOptions) => {
      const { manifestOf } = await import("@/lib/bundles/render-bundle");
      const request = requestOf(options);
      const desk = await openDesk(program, options);

      const sheet = await desk.makePlan({
        target,
        request,
        afresh: options.fresh,
        report: progressPrinter(),
      });
      if (!sheet) return reportNothingToDo(target, request, options.json);
      const { id, link, plan, approvers } = sheet;
      if (options.json) printJson({ plan: id, link, ...manifestOf(plan, approvers) });
      else print(`${describePlan(plan)}\nReview plan ${id} at ${link}`);
    });
}
