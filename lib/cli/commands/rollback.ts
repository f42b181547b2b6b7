import type { Command } from "commander";
import { openDesk } from "../desk";
import { stepOption } from "../options";
import { type RunOptions, withRunOptions } from "../run-options";

export function defineRollback(program: Command): void {
  const command = program
    .command("rollback <target>")
    .description("undo applied migrations")
    .addOption(stepOption());

  withRunOptions(command).action(async (target: string, options: RunOptions & { step?: number }) => {
    const { planAndRun } = await import("../plan-and-run");
    await planAndRun(
      await openDesk(program, options),
      target,
      { origin: "rollback", steps: options.step ?? 1 },
      options,
    );
  });
}
