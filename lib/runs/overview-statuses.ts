import { notInArray } from "drizzle-orm";
import type { Context } from "@/lib/auth/context";
import { visiblePart } from "@/lib/auth/permissions";
import { targetNames } from "@/lib/config/find-target";
import { processWide } from "@/lib/core/process-wide";
import { Recent } from "@/lib/core/recent";
import { runs } from "@/lib/store/tables";
import { readStatus } from "@/lib/targets/status";
import { type StatusSummary, summariseStatus } from "@/lib/targets/status-summary";

const REUSE_FACTOR = 3;
const LONGEST_REUSE_MS = 10_000;

/** A quick reading is always fresh, and slow ones cannot keep a server busy however many ask. */
function lifetimeOf(tookMs: number): number {
  return Math.min(REUSE_FACTOR * tookMs, LONGEST_REUSE_MS);
}

const summaries = processWide("status summaries", () => new Recent<StatusSummary>(lifetimeOf));

/** One promise for each target. Viewers share the readings, but never one from before a run that has ended. */
export async function askForStatuses({ project, actor, store }: Context): Promise<Promise<StatusSummary>[]> {
  const endedRuns = await store.db.$count(runs, notInArray(runs.status, ["scheduled", "running"]));
  return targetNames(visiblePart(project, actor)).map((name) =>
    summaries.get(`${project.root} ${name} ${endedRuns}`, () =>
      readStatus(project, name).then(summariseStatus),
    ),
  );
}
