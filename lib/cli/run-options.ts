import { type Command, InvalidArgumentError } from "commander";
import { type DeskOptions, withDeskOptions } from "./desk";
import { acceptOption, freshOption, jsonOption } from "./options";

export interface RunOptions extends DeskOptions {
  readonly override?: string;
  readonly at?: Date;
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
    .option("--at <time>", "leave it to a server or worker to run then, as in 2030-01-31T02:00Z", parseTime)
    .addOption(freshOption())
    .addOption(acceptOption())
    .option("--override <reason>", "in an emergency, run it against the policy; takes an admin's token")
    .addOption(jsonOption());
}

function parseTime(text: string): Date {
  const [, day = ""] =
    /^(\d{4}-\d\d-\d\d)[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d)$/.exec(text) ?? [];
  const time = new Date(text);
  // JavaScript takes the 30th of February for a day in March.
  if (day && !Number.isNaN(time.getTime()) && new Date(day).toISOString().startsWith(day)) return time;
  throw new InvalidArgumentError(
    "It must be a date and a time with its zone, such as 2030-01-31T02:00Z or 2030-01-31T03:00+01:00.",
  );
}
