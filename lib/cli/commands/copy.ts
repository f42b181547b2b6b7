import type { Command } from "commander";
import { openDesk } from "../desk";
import { parseList } from "../options";
import { type RunOptions, withRunOptions } from "../run-options";

interface CopyOptions extends RunOptions {
  readonly tables: readonly string[];
  readonly encrypt?: readonly string[];
}

export function defineCopy(program: Command): void {
  const command = program
    .command("copy <from> <to>")
    .description("copy tables from one target to another, of the same engine or not")
    .requiredOption("--tables <names>", "the tables, with commas", parseList)
    .option(
      "--encrypt <columns>",
      "TABLE.COLUMN or TABLE.COLUMN:deterministic, with commas, as Rails' `encrypts` reads them",
      parseList,
    );

  withRunOptions(command).action(async (from: string, to: string, options: CopyOptions) => {
    const { planAndRun } = await import("../plan-and-run");
    const { tables, encrypt } = options;
    await planAndRun(
      await openDesk(program, options),
      to,
      { origin: "copy", from, tables, encrypt },
      options,
    );
  });
}
