import type { Command } from "commander";
import { acceptOption, jsonOption } from "./options";

export interface RunOptions {
  readonly out?: string;
  readonly yes?: boolean;
  readonly accept?: readonly string[];
  readonly json?: boolean;
}

export function withRunOptions(command: Command): Command {
  return command
    .option("--out <dir>", "also write the bundle into this folder")
    .option("--yes", "do not ask for confirmation")
    .addOption(acceptOption())
    .addOption(jsonOption());
}
