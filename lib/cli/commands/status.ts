import type { Command } from "commander";
import { formatProblem } from "@/lib/core/errors";
import { countOf } from "@/lib/core/words";
import { compareVersions } from "@/lib/sources/migration";
import type { KnownStatus, TargetStatus } from "@/lib/targets/status";
import type { ServerAccess } from "../api-client";
import { type DeskOptions, withDeskOptions } from "../desk";
import { EXIT, type ExitCode } from "../exit";
import { jsonOption, openProject } from "../options";
import { columns, print, printJson, tell } from "../output";

interface StatusOptions extends DeskOptions {
  readonly check?: boolean;
  readonly json?: boolean;
}

export function defineStatus(program: Command): void {
  withDeskOptions(program.command("status [target]"))
    .description("show applied and pending migrations, of one target or of all")
    .option("--check", "exit with 3 if a migration is pending, edited or missing")
    .addOption(jsonOption())
    .action(async (target: string | undefined, options: StatusOptions) => {
      const { check, json, server, token } = options;
      const statuses =
        server === undefined ? await readHere(program, target) : await readAt({ server, token }, target);

      const known = statuses.filter((status) => "applied" in status);
      if (json) printJson({ targets: statuses.map(toJson) });
      else if (statuses.length !== 1 || statuses[0]?.target !== target)
        print(columns(statuses.map((status) => [status.target, summaryOf(status)])));
      else if (known[0]) print(listingOf(known[0]));

      for (const status of statuses) if ("problem" in status) tell(formatProblem(status.problem));
      process.exitCode = exitCodeOf(statuses, check);
    });
}

async function readHere(program: Command, target: string | undefined): Promise<TargetStatus[]> {
  const { readStatuses } = await import("@/lib/targets/status");
  const project = await openProject(program);
  const unused = target ? [] : project.skipped.filter(({ isIntended }) => isIntended);
  for (const { target: name, reason } of unused) tell(`${name} is skipped: ${reason}`);
  return readStatuses(project, target);
}

async function readAt(access: ServerAccess, target: string | undefined): Promise<TargetStatus[]> {
  const { apiClient } = await import("../api-client");
  const query = target ? `?${new URLSearchParams({ target })}` : "";
  return (await apiClient(access)<{ targets: TargetStatus[] }>(`status${query}`)).targets;
}

function toJson(status: TargetStatus) {
  if (!("problem" in status)) return status;
  return {
    target: status.target,
    tenant: status.tenant,
    error: status.problem.message,
    code: status.problem.code,
  };
}

function summaryOf(status: TargetStatus): string {
  if ("problem" in status) return `error: ${status.problem.code}`;
  const { format, applied, pending, edited, missing } = status;
  if (!format) return "only inspected";
  return (
    [
      `${applied.length} applied`,
      pending.length > 0 ? `${pending.length} pending` : "up to date",
      ...(edited.length > 0 ? [`${edited.length} edited since it was applied`] : []),
      ...(missing.length > 0 ? [`${countOf(missing.length, "file")} missing`] : []),
    ].join(", ") + (status.replica ? `. ${status.replica.text}` : "")
  );
}

function listingOf(status: KnownStatus): string {
  const edited = new Set(status.edited.map(({ version }) => version));
  const rows = [
    ...status.applied.map((each) => ({ ...each, state: edited.has(each.version) ? "edited" : "applied" })),
    ...status.pending.map((each) => ({ ...each, state: "pending" })),
    ...status.missing.map((each) => ({ ...each, state: "missing" })),
  ].sort((left, right) => compareVersions(left.version, right.version));

  return [
    columns(rows.map(({ state, version, name }) => [state, version, name])),
    `${status.target}: ${summaryOf(status)}`,
    edited.size > 0 &&
      "An edited file no longer says what was run. Restore it, and put the change into a new migration.",
    status.missing.length > 0 &&
      "A missing file was applied here but is gone. Restore it from version control.",
  ]
    .filter(Boolean)
    .join("\n");
}

function exitCodeOf(statuses: readonly TargetStatus[], check: boolean | undefined): ExitCode {
  const [problem] = statuses.flatMap((status) => ("problem" in status ? [status.problem] : []));
  if (problem) return EXIT[problem.kind];
  const needsAttention = (status: TargetStatus) =>
    "applied" in status && status.pending.length + status.edited.length + status.missing.length > 0;
  return check && statuses.some(needsAttention) ? EXIT.found : EXIT.done;
}
