import { type Command, Option } from "commander";
import { findTarget } from "@/lib/config/find-target";
import type { Project } from "@/lib/config/project";
import type { Drift } from "@/lib/drift/drift";
import { hasStore } from "@/lib/store/whereabouts";
import { EXIT } from "../exit";
import { formatOption, jsonOption, type OutputFormat, openProject } from "../options";
import { print, printExactly, printJson, progressPrinter, tellLimits } from "../output";

interface DriftOptions {
  readonly format: OutputFormat;
  readonly check?: boolean;
  readonly acceptBaseline?: boolean;
  readonly forgetBaseline?: boolean;
}

export function defineDrift(program: Command): void {
  program
    .command("drift <target>")
    .description("compare a target with what its applied migrations build")
    .addOption(formatOption())
    .addOption(jsonOption().implies({ format: "json" }))
    .option("--check", "exit with 3 if it has drifted")
    .addOption(
      new Option("--accept-baseline", "take its schema as it stands for the right one").conflicts("check"),
    )
    .addOption(
      new Option("--forget-baseline", "go back to its migrations alone").conflicts([
        "check",
        "acceptBaseline",
      ]),
    )
    .action(async (name: string, options: DriftOptions) => {
      const project = await openProject(program);
      if (options.acceptBaseline || options.forgetBaseline) return changeBaseline(project, name, options);
      const drift = await inspect(project, name);
      await show(drift, options.format);
      if (options.check && drift.changes.length > 0) process.exitCode = EXIT.found;
    });
}

async function inspect(project: Project, name: string): Promise<Drift> {
  const { findDrift } = await import("@/lib/drift/find-drift");
  const { observe } = await import("@/lib/drift/observe");
  const { readBaseline } = await import("@/lib/drift/baseline");
  const { localContext } = await import("../local-desk");
  return findDrift({
    project,
    seen: await observe(project, findTarget(project, name)),
    readBaseline: async () =>
      hasStore(project.root) ? readBaseline(await localContext(project), name) : undefined,
    report: progressPrinter(),
  });
}

async function show(drift: Drift, format: OutputFormat): Promise<void> {
  const { describeDrift } = await import("@/lib/drift/drift");
  const { describeChange } = await import("../comparison-report");
  if (format === "json") return printJson(drift);
  if (format === "sql") printExactly(drift.sql);
  else print([...drift.changes.flatMap(describeChange), describeDrift(drift)].join("\n"));
  tellLimits(drift);
}

async function changeBaseline(project: Project, name: string, options: DriftOptions): Promise<void> {
  const { acceptBaseline, forgetBaseline } = await import("@/lib/drift/baseline");
  const { localContext } = await import("../local-desk");
  const target = findTarget(project, name).name;
  const context = await localContext(project);
  await (options.acceptBaseline ? acceptBaseline(context, target) : forgetBaseline(context, target));

  if (options.format === "json")
    printJson({ target, baseline: options.acceptBaseline ? "accepted" : "forgotten" });
  else if (options.acceptBaseline) print(`The schema of ${target}, as it stands, is now its baseline.`);
  else print(`${target} now has no baseline.`);
}
