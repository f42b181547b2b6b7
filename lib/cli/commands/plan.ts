import type { Command } from "commander";
import type { FileRequest } from "@/lib/plans/plan";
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

      const make = (asked: FileRequest) =>
        desk.makePlan({ target, request: asked, afresh: options.fresh, report: progressPrinter() });
      const fleet = desk.fleetOf?.(target);
      const sheets = fleet
        ? await (await import("../each-group")).forEachGroup(fleet.project, target, request, make)
        : [await make(request)].filter((sheet) => sheet !== undefined);
      if (sheets.length === 0)
        return process.exitCode ? undefined : reportNothingToDo(target, request, options.json);

      const described = sheets.map(({ id, link, plan, approvers }) => ({
        plan: id,
        link,
        ...manifestOf(plan, approvers),
      }));
      if (options.json) printJson(fleet ? { groups: described } : described[0]);
      else
        print(
          sheets
            .map(({ id, link, plan }) => `${describePlan(plan)}\nReview plan ${id} at ${link}`)
            .join("\n\n"),
        );
    });
}
