import type { Command } from "commander";
import { type DeskOptions, withDeskOptions } from "./desk";
import { acceptOption, freshOption, jsonOption } from "./options";

export interface RunOptions extends DeskOptions {
  readonly override?: string;
  readonly out?: string;
  readonly fresh?: boolean;
  readonly yes?: boolean;
  readonly accept?: readonly string[];
  readonly json?: boolean;
}

export function withRunOptions(command: Command): Command {
  return withDeskOptions(command)
    .option("--out <dir>", "also write the bundle into this folder")
    .option("--yes", "do not ask for confirmation")
    .addOption(freshOption())
    .addOption(acceptOption())
    .option("--override <reason>", "in an emergency, run it against the policy; takes an admin's token")
    .addOption(jsonOption());
}
