import { type Command, Option } from "commander";
import type { MarkRequest } from "@/lib/plans/plan";
import { openDesk } from "../desk";
import { toOption } from "../options";
import { type RunOptions, withRunOptions } from "../run-options";

export function defineMark(program: Command): void {
  const command = program
    .command("mark <target>")
    .description("record pending migrations as applied without running them, after comparing the schema")
    .addOption(toOption())
    .addOption(
      new Option("--only <version>", "just this one, which may have failed or been edited").conflicts("to"),
    )
    .addOption(new Option("--as <state>", "with --only: what to record").choices(["applied", "undone"]));

  withRunOptions(command).action(
    async (target: string, options: RunOptions & Omit<MarkRequest, "origin">) => {
      const { planAndRun } = await import("../plan-and-run");
      const { to, only, as } = options;
      await planAndRun(await openDesk(program, options), target, { origin: "mark", to, only, as }, options);
    },
  );
}
