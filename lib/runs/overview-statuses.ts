import { notInArray } from "drizzle-orm";
import type { Context } from "@/lib/auth/context";
import { visiblePart } from "@/lib/auth/permissions";
import { targetNames } from "@/lib/config/find-target";
import { processWide } from "@/lib/core/process-wide";
import { SharedAnswers } from "@/lib/core/shared-answers";
import { runs } from "@/lib/store/tables";
import { readStatus } from "@/lib/targets/status";
import { type StatusSummary, summariseStatus } from "@/lib/targets/status-summary";

const summaries = processWide("status summaries", () => new SharedAnswers<StatusSummary>());

/** One promise for each target. Viewers share the readings, but never one from before a run that has ended. */
export async function askForStatuses({ project, actor, store }: Context): Promise<Promise<StatusSummary>[]> {
  const endedRuns = await store.db.$count(runs, notInArray(runs.status, ["scheduled", "running"]));
  return targetNames(visiblePart(project, actor)).map((name) =>
    summaries.get(`${project.root} ${name} ${endedRuns}`, () =>
      readStatus(project, name).then(summariseStatus),
    ),
  );
}
