import { setTimeout as sleep } from "node:timers/promises";

/** Does some work again and again, with a pause between, until `signal` aborts. */
export async function repeat(pauseMs: number, signal: AbortSignal, work: () => Promise<void>): Promise<void> {
  while (!signal.aborted) {
    // A slip in the configuration or a store that is away shows on every page. The next round tries again.
    await work().catch(() => {});
    await sleep(pauseMs, undefined, { signal }).catch(() => {});
  }
}
