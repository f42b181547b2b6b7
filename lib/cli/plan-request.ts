import type { Command } from "commander";
import { usageError } from "@/lib/core/errors";
import type { MigrationRequest } from "@/lib/plans/plan";
import { stepOption, toOption } from "./options";

export interface RequestOptions {
  readonly to?: string;
  readonly rollback?: boolean;
  readonly step?: number;
}

/** For a command that can go either way. */
export function withRequestOptions(command: Command): Command {
  return command
    .addOption(toOption().conflicts("rollback"))
    .option("--rollback", "undo applied migrations instead")
    .addOption(stepOption());
}

export function requestOf({ to, rollback, step }: RequestOptions): MigrationRequest {
  if (rollback) return { origin: "rollback", steps: step ?? 1 };
  if (step !== undefined)
    throw usageError("bad_usage", "--step counts migrations to undo.", "Add --rollback, or use --to.");
  return { origin: "migrations", to };
}
