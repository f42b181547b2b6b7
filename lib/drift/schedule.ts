import { not } from "drizzle-orm";
import type { Context } from "@/lib/auth/context";
import { inBackground } from "@/lib/core/background";
import { driftChecks } from "@/lib/store/tables";
import { startDriftCheck } from "./check-drift";

/** One at a time, since each may start a server. */
export async function checkThoseDue(context: Context, signal: AbortSignal): Promise<void> {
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
