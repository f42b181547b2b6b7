import { SIGNALBOX } from "@/lib/auth/actor";
import { contextOf } from "@/lib/auth/context";
import { noticeBundles } from "@/lib/bundles/notice-bundles";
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
  await boss.work(QUEUES.rollouts, { pollingIntervalSeconds: 0.5 }, async () => takeUpRollouts(await open()));

  void repeat(WEBHOOKS_MS, signal, async () => queueWebhooks(boss, await open()));
  void repeat(DRIFT_MS, signal, async () => checkThoseDue(await open(), signal));
  void repeat(RUNS_MS, signal, async () => {
    const context = await open();
    adoptProject(context.project);
    await queueOverdue(context);
    await takeUpRollouts(context);
  });
  void repeat(RUNS_MS, signal, async () => examineStopped(await open()));
  void repeat(BUNDLES_MS, signal, async () => noticeBundles(await open()));
  void repeat(SWEEP_MS, signal, async () => sweepScratchServers(await openProject(root)));
  return () => {
    serving.abort();
    return stopQueues();
  };
}
