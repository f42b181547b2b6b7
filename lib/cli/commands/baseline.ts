import type { Command } from "commander";
import { usageError } from "@/lib/core/errors";
import { openProject } from "../options";
import { tell } from "../output";
import { type RunOptions, withRunOptions } from "../run-options";

export function defineBaseline(program: Command): void {
  const command = program
    .command("baseline <target>")
    .description("write a first migration from the target's schema, and mark it as applied there");

  // Known but hidden, so that its refusal can give the reason.
  const server = withRunOptions(command).options.find(({ long }) => long === "--server");
  server?.hideHelp();

  command.action(async (target: string, options: RunOptions) => {
    if (options.server !== undefined)
      throw usageError(
        "bad_usage",
        "baseline writes a file into this project, so it cannot go through --server.",
      );
    const { localContext, localDesk } = await import("../local-desk");
    const { planAndRun } = await import("../plan-and-run");
    const { saveBaseline } = await import("@/lib/plans/save-baseline");
    const context = await localContext(await openProject(program), options.token);
    for (const file of await saveBaseline(context, target)) tell(`Wrote ${file}.`);
    tell("A target that has this schema records it with: signalbox mark TARGET");
    await planAndRun(localDesk(context), target, { origin: "mark" }, options);
  });
}
