import { recordAudit } from "@/lib/audit/record";
import type { Context } from "@/lib/auth/context";
import type { Target } from "@/lib/config/project";
import type { ReportProgress } from "@/lib/core/progress";

export const TASK_NAMES = ["create", "setup", "reset", "truncate", "drop"] as const;

export type TaskName = (typeof TASK_NAMES)[number];

export interface TaskInput {
  readonly target: Target;
  /** Says what will be lost, and gives what the user then typed. */
  askName(warning: string): Promise<string>;
  readonly report: ReportProgress;
}

/** Gives what it did, a sentence a line. */
export type Task = (context: Context, input: TaskInput) => Promise<string[]>;

const SUMMARIES = {
  created: "created the database",
  dropped: "dropped the database",
  loaded: "loaded the schema file",
  truncated: "emptied every table",
};

export function recordDeed(
  { store, actor }: Context,
  { name }: Target,
  deed: keyof typeof SUMMARIES,
): Promise<void> {
  const event = { action: `database.${deed}`, summary: SUMMARIES[deed], target: name } as const;
  return store.db.transaction((tx) => recordAudit(tx, actor, event));
}
