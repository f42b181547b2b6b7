import { setTimeout as sleep } from "node:timers/promises";
import type { Bundle } from "@/lib/bundles/render-bundle";
import { failure, SignalboxError, toProblem } from "@/lib/core/errors";
import { paths } from "@/lib/core/links";
import type { RunProgress } from "@/lib/runs/watch-run";
import type { PlanSheet } from "@/lib/server/plan-sheet";
import { apiClient, type ServerAccess } from "./api-client";
import type { Desk } from "./desk";
import { patiently } from "./patiently";

const POLL_MS = 500;

export function remoteDesk(access: ServerAccess): Desk {
  const ask = apiClient(access);
  const lostSight = (id: number) => (error: unknown) => {
    const link = new URL(paths.run(id), access.server);
    throw failure(
      "run_unknown",
      `Run ${id} was started, and may still be going on: ${toProblem(error).message}`,
      `See ${link}`,
    );
  };
  return {
    async makePlan({ report, ...input }) {
      const { id } = await ask<{ id: number | null }>("plans", input);
      if (id === null) return undefined;
      for (;;) {
        const sheet = await patiently(() => ask<PlanSheet>(`plans/${id}`));
        if (sheet.status === "ready") return sheet;
        if (sheet.status === "failed") throw new SignalboxError(sheet.problem);
        if (sheet.progress) report?.(sheet.progress);
        await sleep(POLL_MS);
      }
    },
    async requireClearance(planId, consent) {
      await ask(`plans/${planId}/runs`, { ...consent, dryRun: true });
    },
    async takeBundle(planId) {
      return (await ask<{ files: Bundle }>(`plans/${planId}/bundles`, {})).files;
    },
    async schedule(planId, consent, at) {
      return (await ask<{ id: number }>(`plans/${planId}/runs`, { ...consent, at })).id;
    },
    async run(planId, consent, report) {
      const { id } = await ask<{ id: number }>(`plans/${planId}/runs`, consent);
      for (;;) {
        const { status, problem, verification, notes, done, statements } = await patiently(() =>
          ask<RunProgress>(`runs/${id}`),
        ).catch(lostSight(id));
        if (status !== "running") return { id, problem, verification, notes };
        report({ stage: "Applying", done, total: statements.total });
        await sleep(POLL_MS);
      }
    },
  };
}
