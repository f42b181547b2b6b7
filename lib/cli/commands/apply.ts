import type { Command } from "commander";
import { openDesk } from "../desk";
import { toOption } from "../options";
import { type RunOptions, withRunOptions } from "../run-options";

export function defineApply(program: Command): void {
  const command = program
    .command("apply <target>")
    .description("apply pending migrations")
    .addOption(toOption());

  withRunOptions(command).action(async (target: string, options: RunOptions & { to?: string }) => {
    const { planAndRun } = await import("../plan-and-run");
    await planAndRun(
      await openDesk(program, options),
      target,
      { origin: "migrations", to: options.to },
      options,
    );
  });
}
