import type { Command } from "commander";
import { jsonOption, openProject } from "../options";
import { print, printJson, progressPrinter } from "../output";
import { describePlan, reportNothingToDo } from "../plan-report";
import { type RequestOptions, requestOf, withRequestOptions } from "../plan-request";

interface ExportOptions extends RequestOptions {
  readonly out: string;
  readonly json?: boolean;
}

export function defineExport(program: Command): void {
  const command = program
    .command("export <target>")
    .description("write upgrade.sql and rollback.sql, and change nothing")
    .requiredOption("--out <dir>", "the folder to write the bundle into");

  withRequestOptions(command)
    .addOption(jsonOption())
    .action(async (target: string, options: ExportOptions) => {
      const { exportBundle } = await import("@/lib/bundles/export-bundle");
      const { manifestOf } = await import("@/lib/bundles/render-bundle");
      const request = requestOf(options);
      const input = { target, request, folder: options.out, report: progressPrinter() };

      const plan = await exportBundle(await openProject(program), input);
      if (!plan) return reportNothingToDo(target, request, options.json);
      if (options.json) return printJson(manifestOf(plan, []));
      print(
        `${describePlan(plan)}\nWrote upgrade.sql and rollback.sql to ${options.out}. ${target} was not changed.`,
      );
    });
}
