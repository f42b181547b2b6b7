import { type Command, Option } from "commander";
import { usageError } from "@/lib/core/errors";
import type { FileRequest } from "@/lib/plans/plan";
import type { RowsChoice } from "@/lib/sources/row-dependence";
import { freshOption, generateOption, stepOption, toOption } from "./options";

export interface RowsOptions {
  readonly copyRows?: boolean;
  readonly asCode?: boolean;
  readonly generateRollback?: boolean;
}

export interface RequestOptions extends RowsOptions {
  readonly to?: string;
  readonly rollback?: boolean;
  readonly step?: number;
  readonly seeds?: boolean;
  readonly mark?: boolean;
  readonly fresh?: boolean;
}

/** For migrations whose SQL depends on rows. */
export function withRowsOptions(command: Command): Command {
  const asCode = new Option("--as-code", "run migrations that read rows as Ruby on the target");
  return command
    .option("--copy-rows", "rehearse migrations that read rows with a copy of those tables")
    .addOption(asCode.conflicts("copyRows"));
}

export function rowsChoiceOf({ copyRows, asCode }: RowsOptions): RowsChoice | undefined {
  if (copyRows) return "copy";
  return asCode ? "code" : undefined;
}

/** For a command that can make a plan of any of the database's files. */
export function withRequestOptions(command: Command): Command {
  const seeds = new Option("--seeds", "the seeds instead of migrations");
  const mark = new Option("--mark", "only record the migrations as applied");
  return withRowsOptions(command)
    .addOption(toOption().conflicts("rollback"))
    .option("--rollback", "undo applied migrations instead")
    .addOption(stepOption())
    .addOption(seeds.conflicts(["to", "rollback", "step", "copyRows", "asCode"]))
    .addOption(mark.conflicts(["rollback", "step", "seeds", "copyRows", "asCode"]))
    .addOption(generateOption().conflicts(["rollback", "seeds", "mark"]))
    .addOption(freshOption());
}

export function requestOf(options: RequestOptions): FileRequest {
  const { to, rollback, step, seeds } = options;
  const rows = rowsChoiceOf(options);
  if (seeds) return { origin: "seeds" };
  if (options.mark) return { origin: "mark", to };
  if (rollback) return { origin: "rollback", steps: step ?? 1, rows };
  if (step !== undefined)
    throw usageError("bad_usage", "--step counts migrations to undo.", "Add --rollback, or use --to.");
  return { origin: "migrations", to, rows, generateRollback: options.generateRollback };
}
