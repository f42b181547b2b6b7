import type { Command } from "commander";
import { openDesk } from "../desk";
import { type RunOptions, withRunOptions } from "../run-options";

export function defineSeed(program: Command): void {
  const command = program
    .command("seed <target>")
    .description("add the database's seeds, by a plan like any other");

  withRunOptions(command).action(async (target: string, options: RunOptions) => {
    const { planAndRun } = await import("../plan-and-run");
    await planAndRun(await openDesk(program, options), target, { origin: "seeds" }, options);
  });
}
