import { commandLineActor } from "@/lib/auth/actor";
import type { Context } from "@/lib/auth/context";
import { actorOfToken } from "@/lib/auth/identify";
import { takeBundle } from "@/lib/bundles/take-bundle";
import { findFleet } from "@/lib/config/find-target";
import type { Project } from "@/lib/config/project";
import { makePlan } from "@/lib/plans/make-plan";
import { getPlan } from "@/lib/plans/stored-plan";
import { cancelRun } from "@/lib/runs/cancel-run";
import { queueRun } from "@/lib/runs/queue-run";
import { type RunInput, requireClearance, startRun } from "@/lib/runs/start-run";
import { getRun } from "@/lib/runs/stored-run";
import { readySheet } from "@/lib/server/plan-sheet";
import { storeOf } from "@/lib/store/store";
import { hasStore } from "@/lib/store/whereabouts";
import type { Desk, RunResult } from "./desk";
import { tell } from "./output";
import { cancellably } from "./stopping";

export async function localContext(project: Project, token = process.env.SIGNALBOX_TOKEN): Promise<Context> {
  const dashboard = process.env.SIGNALBOX_URL;
  if (dashboard && !hasStore(project.root)) {
    tell(
      `This makes a new store in .signalbox, so its links may lead to other plans at ${dashboard}. To use that dashboard's store, set SIGNALBOX_STORE_URL or pass --server.`,
    );
  }
  const store = await storeOf(project.root);
  return { project, store, actor: token ? await actorOfToken(store, token) : commandLineActor() };
}

export function localDesk(context: Context): Desk {
  return {
    fleetOf: (target) => (findFleet(context.project, target) ? context : undefined),
    async makePlan(input) {
      const stored = await makePlan(context, input);
      return stored && readySheet(context, stored.id);
    },
    async requireClearance(planId, consent) {
      await requireClearance(context, { ...consent, stored: await getPlan(context, planId) });
    },
    async takeBundle(planId) {
      return (await takeBundle(context, await getPlan(context, planId))).files;
    },
    async run(planId, consent, report) {
      return runHere(context, { ...consent, stored: await getPlan(context, planId), report });
    },
    async schedule(planId, consent, at) {
      return queueRun(context, { ...consent, stored: await getPlan(context, planId) }, at);
    },
  };
}

export async function runHere(context: Context, input: RunInput): Promise<RunResult> {
  const { id, ended } = await startRun(context, input);
  const problem = await cancellably(ended, () => cancelRun(context, id));
  const run = problem ? undefined : await getRun(context, id).catch(() => undefined);
  return { id, problem, verification: run?.verification ?? undefined, notes: run?.notes };
}
