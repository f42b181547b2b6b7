import { toProblem } from "./errors";
import { log } from "./log";
import { processWide } from "./process-wide";

const unfinished = processWide("background", () => new Set<Promise<unknown>>());

/** Lets work outlive the request that started it. */
export function inBackground(work: Promise<unknown>): void {
  beforeExit(work).catch((error: unknown) => {
    const { code, message, nextStep } = toProblem(error);
    log.error("work.failed", { code, message, nextStep });
  });
}

/** Has a server that is told to stop wait for this work. */
export function beforeExit<Result>(work: Promise<Result>): Promise<Result> {
  unfinished.add(work);
  return work.finally(() => unfinished.delete(work));
}

export function backgroundWork(): Promise<unknown>[] {
  return [...unfinished];
}
