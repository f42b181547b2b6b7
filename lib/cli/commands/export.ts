import type { Command } from "commander";
import type { Bundle } from "@/lib/bundles/render-bundle";
import { configuredAs, findFleet } from "@/lib/config/find-target";
import type { Project } from "@/lib/config/project";
import { toProblem } from "@/lib/core/errors";
import type { ExportInput } from "@/lib/plans/draft-unstored";
import type { Plan } from "@/lib/plans/plan";
import { hasStore } from "@/lib/store/whereabouts";
import { type Desk, type DeskOptions, openDesk, withDeskOptions } from "../desk";
import { jsonOption, openProject } from "../options";
import { print, printJson, progressPrinter, tell } from "../output";
import { describePlan, reportNothingToDo } from "../plan-report";
import { type RequestOptions, requestOf, withRequestOptions } from "../plan-request";

interface ExportOptions extends RequestOptions, DeskOptions {
  readonly out: string;
  readonly json?: boolean;
}

export function defineExport(program: Command): void {
  const command = program
    .command("export <target>")
    .description("write upgrade.sql and rollback.sql, and change nothing")
    .requiredOption("--out <dir>", "the folder to write the bundle into");

  withRequestOptions(withDeskOptions(command))
    .addOption(jsonOption())
    .action(async (target: string, options: ExportOptions) => {
      const { manifestOf, renderBundle } = await import("@/lib/bundles/render-bundle");
      const { writeBundle } = await import("@/lib/bundles/write-bundle");
      const request = requestOf(options);
      const input = { target, request, afresh: options.fresh, report: progressPrinter() };

      const project = options.server === undefined ? await openProject(program) : undefined;
      const { folderOfGroup, forEachGroup } = await import("../each-group");
      const isFleet = project && findFleet(project, target);
      const take = async (asked = request) =>
        project
          ? takeHere(project, options, { ...input, request: asked })
          : takeAt(await openDesk(program, options), input);
      const taken = isFleet
        ? await forEachGroup(project, target, request, take)
        : [await take()].filter((each) => each !== undefined);
      if (taken.length === 0)
        return process.exitCode ? undefined : reportNothingToDo(target, request, options.json);

      for (const [index, { plan, approvers, files = renderBundle(plan, approvers) }] of taken.entries()) {
        const folder = isFleet ? folderOfGroup(options.out, index) : options.out;
        writeBundle(folder, files);
        if (!options.json)
          print(
            `${describePlan(plan)}\nWrote upgrade.sql and rollback.sql to ${folder}. ${target} was not changed.`,
          );
      }
      const manifests = taken.map(({ plan, approvers }) => manifestOf(plan, approvers));
      if (options.json) printJson(isFleet ? { groups: manifests } : manifests[0]);
    });
}

interface Taken {
  readonly plan: Plan;
  readonly approvers: readonly string[];
  readonly files?: Bundle;
}

async function takeAt(desk: Desk, input: ExportInput): Promise<Taken | undefined> {
  const sheet = await desk.makePlan(input);
  return sheet && { ...sheet, files: await desk.takeBundle(sheet.id) };
}

async function takeHere(
  project: Project,
  options: DeskOptions,
  input: ExportInput,
): Promise<Taken | undefined> {
  const mayBeApproved =
    !input.afresh && configuredAs(project, input.target)?.approvalsNeeded && hasStore(project.root);
  const approved = mayBeApproved && (await takeApproved(project, options, input).catch(withoutStore));
  if (approved) return approved;

  const { draftUnstored } = await import("@/lib/plans/draft-unstored");
  const plan = await draftUnstored(project, input);
  return plan && { plan, approvers: [] };
}

async function takeApproved(
  project: Project,
  { token }: DeskOptions,
  input: ExportInput,
): Promise<Taken | undefined> {
  const { findApproved } = await import("@/lib/approvals/find-approved");
  const { localContext, localDesk } = await import("../local-desk");
  const { readySheet } = await import("@/lib/server/plan-sheet");
  const context = await localContext(project, token);
  const stored = await findApproved(context, input.target, input.request);
  return (
    stored && {
      ...(await readySheet(context, stored.id)),
      files: await localDesk(context).takeBundle(stored.id),
    }
  );
}

/** An export needs no store, so one that is away costs it only the approvers' names. */
function withoutStore(error: unknown): undefined {
  const { code, message } = toProblem(error);
  if (code !== "store_unavailable") throw error;
  tell(`No approval was looked for. ${message}`);
}
