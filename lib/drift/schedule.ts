import { setTimeout as sleep } from "node:timers/promises";
import { not } from "drizzle-orm";
import { loadProject } from "@/lib/config/load-project";
import { inBackground } from "@/lib/core/background";
import { type Context, contextOf } from "@/lib/store/context";
import { driftChecks } from "@/lib/store/tables";
import { startDriftCheck } from "./check-drift";

const LOOK_EVERY_MS = 3000;

/** Checks each target when it is due, until `signal` aborts. One at a time, since each may start a server. */
export async function watchDrift(root: string, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    // A slip in the configuration or a store that is away shows on every page. The next round tries again.
    await checkThoseDue(root, signal).catch(() => {});
    await sleep(LOOK_EVERY_MS, undefined, { signal }).catch(() => {});
  }
}

async function checkThoseDue(root: string, signal: AbortSignal): Promise<void> {
  const context = await contextOf(loadProject(root));
  for (const target of await targetsDue(context)) {
    if (signal.aborted) return;
    const { ended } = await startDriftCheck(context, { target });
    inBackground(ended);
    await ended;
  }
}

async function targetsDue({ project, store }: Context): Promise<string[]> {
  const { target, isDue, checkedAt } = driftChecks;
  const rows = await store.db.select({ target, checkedAt }).from(driftChecks).where(not(isDue));
  const standing = new Map(rows.map((row) => [row.target, row.checkedAt]));
  const due = project.targets.filter(({ name, database }) => {
    const period = 1000 * (database.drift?.everySeconds ?? 0);
    return period > 0 && Date.now() - (standing.get(name)?.getTime() ?? 0) >= period;
  });
  return due.map(({ name }) => name);
}
