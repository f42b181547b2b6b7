import { formatProblem, toProblem } from "./errors";
import { processWide } from "./process-wide";

const unfinished = processWide("background", () => new Set<Promise<unknown>>());

/** Lets work outlive the request that started it. */
export function inBackground(work: Promise<unknown>): void {
  const tracked = work
    .catch((error: unknown) => console.error(formatProblem(toProblem(error))))
    .finally(() => unfinished.delete(tracked));
  unfinished.add(tracked);
}

export function backgroundWork(): Promise<unknown>[] {
  return [...unfinished];
}
