import type { Command } from "commander";
import { formatProblem } from "@/lib/core/errors";
import { countOf } from "@/lib/core/words";
import type { Concern } from "@/lib/sources/concern";
import type { MigrationName } from "@/lib/sources/migration";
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

const CONCERNS_SHOWN = 10;

const CONCERN_WORDS = [
  ["out-of-order", "out of order"],
  ["cannot-run", "that Signalbox cannot run"],
  ["unlisted", "that its tool never runs"],
  ["at-odds", "at odds with its tool"],
] as const;

export function defineStatus(program: Command): void {
  withDeskOptions(program.command("status [target]"))
    .description("show applied and pending migrations, of one target or of all")
    .option("--check", "exit with 3 if a migration is pending, or anything needs attention")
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
  const { format, applied, pending, edited, missing, failed } = status;
  const count = (wanted: Concern["kind"]) => status.concerns.filter(({ kind }) => kind === wanted).length;
  if (!format) return "only inspected";
  return (
    [
      `${applied.length} applied`,
      ...(failed.length > 0 ? [`${failed.length} failed`] : []),
      ...(pending.length > 0 ? [`${pending.length} pending`] : []),
      ...(pending.length + failed.length === 0 ? ["up to date"] : []),
      ...(edited.length > 0 ? [`${edited.length} edited since it was applied`] : []),
      ...(missing.length > 0 ? [`${countOf(missing.length, "file")} missing`] : []),
      ...CONCERN_WORDS.filter(([kind]) => count(kind) > 0).map(([kind, words]) => `${count(kind)} ${words}`),
    ].join(", ") + (status.replica ? `. ${status.replica.text}` : "")
  );
}

function listingOf(status: KnownStatus): string {
  const { applied, missing, failed, pending, concerns } = status;
  const flagged = new Map(
    concerns.filter(({ kind }) => kind !== "at-odds").map(({ version, kind }) => [version, kind]),
  );
  const rowsOf = (migrations: readonly MigrationName[], state: string) =>
    migrations.map(({ version, name }) => [flagged.get(version) ?? state, version, name]);
  const rows = [
    ...rowsOf(applied, "applied"),
    ...rowsOf(missing, "missing"),
    ...rowsOf(failed, "failed"),
    ...rowsOf(pending, "pending"),
  ];
  const shown = concerns
    .slice(0, CONCERNS_SHOWN)
    .map(({ text, wayOut }) => `\n${text}\n${wayOut.replace(/^/gm, "  ")}`);
  const more = concerns.length - shown.length;
  return [
    columns(rows),
    `${status.target}: ${summaryOf(status)}`,
    ...shown,
    more > 0 && `\nAnd ${more} more, which --json lists.`,
  ]
    .filter(Boolean)
    .join("\n");
}

function exitCodeOf(statuses: readonly TargetStatus[], check: boolean | undefined): ExitCode {
  const [problem] = statuses.flatMap((status) => ("problem" in status ? [status.problem] : []));
  if (problem) return EXIT[problem.kind];
  const needsAttention = (status: TargetStatus) =>
    "applied" in status && status.pending.length + status.concerns.length > 0;
  return check && statuses.some(needsAttention) ? EXIT.found : EXIT.done;
}
