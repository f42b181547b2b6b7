import type { Context } from "@/lib/auth/context";
import { requireTarget } from "@/lib/auth/permissions";
import { create } from "./create";
import { drop } from "./drop";
import { reset, setup } from "./setup";
import type { Task, TaskInput, TaskName } from "./task";
import { truncate } from "./truncate";

const TASKS: Readonly<Record<TaskName, Task>> = { create, setup, reset, truncate, drop };

export function runTask(
  context: Context,
  task: TaskName,
  input: Omit<TaskInput, "target"> & { target: string },
): Promise<string[]> {
  return TASKS[task](context, { ...input, target: requireTarget(context, "apply", input.target) });
}
