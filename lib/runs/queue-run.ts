import type { Context } from "@/lib/auth/context";
import { usageError } from "@/lib/core/errors";
import { QUEUES, queueOf } from "@/lib/jobs/queue";
import { admitRun, type RunInput } from "./start-run";

export interface RunJob {
  readonly runId: number;
}

/** Hands a run to whichever server or worker takes it first. Gives its number. */
export async function queueRun(context: Context, input: RunInput, at?: Date): Promise<number> {
  if (at && !(at.getTime() > Date.now())) {
    throw usageError("bad_time", "That time has passed. Nothing was scheduled.", "Name a later one.");
  }
  const { id } = await admitRun(context, input, { at });
  // The run is stored, and a worker finds one that is overdue even if it has no job.
  await sendJob(context, id, at).catch(() => {});
  return id;
}

export async function sendJob({ project }: Context, runId: number, at?: Date): Promise<void> {
  const boss = await queueOf(project.root);
  await boss.send(QUEUES.runs, { runId } satisfies RunJob, { retryLimit: 0, startAfter: at });
}
