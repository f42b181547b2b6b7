import { SIGNALBOX } from "@/lib/auth/actor";
import { contextOf } from "@/lib/auth/context";
import { noticeBundles } from "@/lib/bundles/notice-bundles";
import { loadProject } from "@/lib/config/load-project";
import { checkThoseDue } from "@/lib/drift/schedule";
import { startQueue } from "@/lib/jobs/queue";
import { repeat } from "@/lib/jobs/repeat";
import { queueWebhooks, workWebhooks } from "@/lib/jobs/webhooks";
import { markAbandoned } from "@/lib/runs/stored-run";

const WEBHOOKS_MS = 2000;
const DRIFT_MS = 3000;
const BUNDLES_MS = 10_000;

/** Starts what the server does with nobody asking. Gives the function that stops it. */
export async function startChores(root: string): Promise<() => Promise<void>> {
  const open = async () => contextOf(await loadProject(root), SIGNALBOX);
  const serving = new AbortController();
  const { signal } = serving;
  const boss = await startQueue(root);
  await workWebhooks(boss, open);

  void repeat(WEBHOOKS_MS, signal, async () => queueWebhooks(boss, await open()));
  void repeat(DRIFT_MS, signal, async () => checkThoseDue(await open(), signal));
  void repeat(BUNDLES_MS, signal, async () => {
    const context = await open();
    await markAbandoned(context);
    await noticeBundles(context);
  });
  return () => {
    serving.abort();
    return boss.stop({ graceful: false });
  };
}
