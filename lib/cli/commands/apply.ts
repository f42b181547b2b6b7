import type { Command } from "commander";
import { openDesk } from "../desk";
import { generateOption, toOption } from "../options";
import { type RowsOptions, rowsChoiceOf, withRowsOptions } from "../plan-request";
import { type RunOptions, withRunOptions } from "../run-options";

export function defineApply(program: Command): void {
  const command = program
    .command("apply <target>")
    .description("apply pending migrations")
    .addOption(toOption())
    .addOption(generateOption());

  withRunOptions(withRowsOptions(command)).action(
    async (target: string, options: RunOptions & RowsOptions & { to?: string }) => {
      const { planAndRun } = await import("../plan-and-run");
      await planAndRun(
        await openDesk(program, options),
        target,
        {
          origin: "migrations",
          to: options.to,
          rows: rowsChoiceOf(options),
          generateRollback: options.generateRollback,
        },
        options,
      );
    },
  );
}
