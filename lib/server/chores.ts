import { SIGNALBOX } from "@/lib/auth/actor";
import { contextOf } from "@/lib/auth/context";
import { noticeBundles } from "@/lib/bundles/notice-bundles";
import { beforeExit } from "@/lib/core/background";
import { toProblem } from "@/lib/core/errors";
import { log } from "@/lib/core/log";
import { checkThoseDue } from "@/lib/drift/schedule";
import { QUEUES, queueOf, stopQueues } from "@/lib/jobs/queue";
import { repeat } from "@/lib/jobs/repeat";
import { queueWebhooks, workWebhooks } from "@/lib/jobs/webhooks";
import { sweepScratchServers } from "@/lib/rehearsal/scratch-database";
import { takeUpRollouts } from "@/lib/rollouts/work-rollouts";
import { examineStopped } from "@/lib/runs/examine-run";
import { queueOverdue, workRuns } from "@/lib/runs/work-runs";
import { openProject } from "@/lib/store/open-project";
import { adoptProject } from "@/lib/targets/pools";

const WEBHOOKS_MS = 2000;
const DRIFT_MS = 3000;
const RUNS_MS = 3000;
const BUNDLES_MS = 10_000;
const SWEEP_MS = 600_000;

/** Starts what the server does with nobody asking. Gives the function that stops it. */
export async function startChores(root: string): Promise<() => Promise<void>> {
  const open = async () => contextOf(await openProject(root), SIGNALBOX);
  const serving = new AbortController();
  const { signal } = serving;
  const boss = await queueOf(root);
  await workWebhooks(boss, open);
  await workRuns(boss, root);
  await boss.work(QUEUES.rollouts, { pollingIntervalSeconds: 0.5 }, () =>
    beforeExit(open().then(takeUpRollouts)),
  );
  const every = (pauseMs: number, name: string, work: () => Promise<void>) =>
    void repeat(pauseMs, signal, logged(name, work));

  every(WEBHOOKS_MS, "webhooks", async () => queueWebhooks(boss, await open()));
  every(DRIFT_MS, "drift", async () => checkThoseDue(await open(), signal));
  every(RUNS_MS, "waiting runs", async () => {
    const context = await open();
    adoptProject(context.project);
    await queueOverdue(context);
    if (!signal.aborted) await beforeExit(takeUpRollouts(context));
  });
  every(RUNS_MS, "stopped runs", async () => examineStopped(await open()));
  every(BUNDLES_MS, "bundles", async () => noticeBundles(await open()));
  every(SWEEP_MS, "scratch", async () => sweepScratchServers(await openProject(root)));
  return () => {
    serving.abort();
    return stopQueues();
  };
}

/** A chore fails in the same way every few seconds until the cause is gone, so only a change is logged. */
function logged(chore: string, work: () => Promise<void>): () => Promise<void> {
  let lastFailure: string | undefined;
  return async () => {
    try {
      await work();
      if (lastFailure) log.info("chore.recovered", { chore });
      lastFailure = undefined;
    } catch (error) {
      const { code, message } = toProblem(error);
      if (message !== lastFailure) log.warn("chore.failed", { chore, code, message });
      lastFailure = message;
    }
  };
}
