import type { Command } from "commander";
import { openDesk } from "../desk";
import { stepOption } from "../options";
import { type RowsOptions, rowsChoiceOf, withRowsOptions } from "../plan-request";
import { type RunOptions, withRunOptions } from "../run-options";

export function defineRollback(program: Command): void {
  const command = program
    .command("rollback <target>")
    .description("undo applied migrations")
    .addOption(stepOption());

  withRunOptions(withRowsOptions(command)).action(
    async (target: string, options: RunOptions & RowsOptions & { step?: number }) => {
      const { planAndRun } = await import("../plan-and-run");
      await planAndRun(
        await openDesk(program, options),
        target,
        { origin: "rollback", steps: options.step ?? 1, rows: rowsChoiceOf(options) },
        options,
      );
    },
  );
}
