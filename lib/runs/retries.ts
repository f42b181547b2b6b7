import { setTimeout as sleep } from "node:timers/promises";
import { type Execution, executeSteps, type Failure, type Position } from "@/lib/rehearsal/executor";
import type { Step } from "@/lib/sources/step";

const USUAL_RETRIES = 2;

/** It doubles each time, and lets the queries through that had queued behind the statement. */
const FIRST_PAUSE_MS = 1000;
const LONGEST_PAUSE_MS = 30_000;

export interface Retrying {
  readonly limit?: number;
  onFailure(failed: Failure): void;
  onRetry(count: number): void;
}

/** Where a lock could not be had in time and nothing of the attempt stays, it goes on from the last commit. */
export async function executeWithRetries(
  execution: Execution,
  steps: readonly Step[],
  from: Position,
  { limit = USUAL_RETRIES, onFailure, onRetry }: Retrying,
): Promise<Failure | undefined> {
  let [position, count] = [from, 0];
  for (;;) {
    const failed = await executeSteps(execution, steps, position);
    if (!failed) return undefined;
    onFailure(failed);
    const again = failed.step.sharesTransaction ? from : { step: failed.stepIndex, statement: failed.kept };
    count = again.step === position.step ? count + 1 : 1;
    if (count > limit || !isSafeToRetry(execution, failed)) return failed;

    onRetry(count);
    const pause = Math.min(LONGEST_PAUSE_MS, FIRST_PAUSE_MS * 2 ** (count - 1));
    await sleep(pause, undefined, { signal: execution.signal }).catch(() => {});
    position = again;
  }
}

function isSafeToRetry({ dialect, signal }: Execution, { error, rest, step, statement }: Failure): boolean {
  if (signal?.aborted || error.reason !== "lock-timeout" || rest !== "undone") return false;
  return step.transaction || !dialect.transactions.mayStopHalfway(step.statements[statement]?.sql ?? "");
}
