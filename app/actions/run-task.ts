"use server";

import { z } from "zod";
import type { Outcome } from "@/lib/core/errors";
import { runTask } from "@/lib/tasks/run-task";
import { TASK_NAMES, type TaskName } from "@/lib/tasks/task";
import { parseInput } from "../_server/input";
import { act } from "../_server/respond";

const shape = z.object({ target: z.string(), task: z.enum(TASK_NAMES), typedName: z.string() });

/** Gives what was done, a sentence a line. */
export async function performTask(
  target: string,
  task: TaskName,
  typedName: string,
): Promise<Outcome<string[]>> {
  return act(async (context) => {
    const input = parseInput(shape, { target, task, typedName });
    return runTask(context, input.task, {
      target: input.target,
      askName: async () => input.typedName,
      report() {},
    });
  });
}
