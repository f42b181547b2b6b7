import { backgroundWork } from "@/lib/core/background";
import { log } from "@/lib/core/log";
import { releaseAll } from "@/lib/core/release";
import { tell } from "./output";

const SAME_SIGNAL_MS = 1000;

export function toldToStop(): Promise<void> {
  return new Promise((resolve) => onFirstSignal(resolve));
}

export async function finishAndExit(): Promise<never> {
  if (backgroundWork().length > 0) {
    const message = "Waiting for a run, a rehearsal or a check to end. Interrupt again to stop at once.";
    log.warn("stop.waiting", { message });
  }
  // Work may start more, as a job does that has just claimed a run.
  while (backgroundWork().length > 0) await Promise.allSettled(backgroundWork());
  await releaseAll();
  log.info("stop.done");
  // Next.js keeps timers of its own, which would hold the process open.
  process.exit(0);
}

/** An interrupt cancels the work in good order. A second one ends the process at once. */
export function cancellably<Result>(work: Promise<Result>, cancel: () => Promise<void>): Promise<Result> {
  const stopListening = onFirstSignal(() => {
    tell("Cancelling. Interrupt again to stop at once.");
    cancel().catch(() => {});
  });
  return work.finally(stopListening);
}

/** npm passes on the signal that this process also gets itself, so only a later one ends it at once. */
function onFirstSignal(react: () => void): () => void {
  let isTold = false;
  const stopListening = () => void process.off("SIGINT", onSignal).off("SIGTERM", onSignal);
  const onSignal = () => {
    if (isTold) return;
    isTold = true;
    setTimeout(stopListening, SAME_SIGNAL_MS).unref();
    react();
  };
  process.on("SIGINT", onSignal).on("SIGTERM", onSignal);
  return stopListening;
}
