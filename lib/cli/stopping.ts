import { backgroundWork } from "@/lib/core/background";
import { releaseAll } from "@/lib/core/release";
import { tell } from "./output";

const SAME_SIGNAL_MS = 1000;

/** npm passes on the Ctrl-C that this process also gets itself, so only a later signal ends it at once. */
export function toldToStop(): Promise<void> {
  return new Promise((resolve) => {
    const onSignal = () => {
      resolve();
      setTimeout(() => process.off("SIGINT", onSignal).off("SIGTERM", onSignal), SAME_SIGNAL_MS);
    };
    process.on("SIGINT", onSignal).on("SIGTERM", onSignal);
  });
}

export async function finishAndExit(): Promise<never> {
  const unfinished = backgroundWork();
  if (unfinished.length > 0)
    tell("Waiting for a run, a rehearsal or a check to end. Interrupt again to stop at once.");
  await Promise.all(unfinished);
  await releaseAll();
  // Next.js keeps timers of its own, which would hold the process open.
  process.exit(0);
}

/** An interrupt cancels the work in good order. A second one ends the process at once. */
export function cancellably<Result>(work: Promise<Result>, cancel: () => Promise<void>): Promise<Result> {
  const onSignal = () => {
    tell("Cancelling. Interrupt again to stop at once.");
    cancel().catch(() => {});
  };
  process.once("SIGINT", onSignal).once("SIGTERM", onSignal);
  return work.finally(() => process.off("SIGINT", onSignal).off("SIGTERM", onSignal));
}
