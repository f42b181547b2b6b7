import { commandLineActor } from "@/lib/auth/actor";
import type { Context } from "@/lib/auth/context";
import { actorOfToken } from "@/lib/auth/identify";
import { takeBundle } from "@/lib/bundles/take-bundle";
import type { Project } from "@/lib/config/project";
import { makePlan } from "@/lib/plans/make-plan";
import { getPlan } from "@/lib/plans/stored-plan";
import { requireClearance, startRun } from "@/lib/runs/start-run";
import { readySheet } from "@/lib/server/plan-sheet";
import { storeOf } from "@/lib/store/store";
import type { Desk } from "./desk";

export async function localContext(project: Project, token = process.env.SIGNALBOX_TOKEN): Promise<Context> {
  const store = await storeOf(project.root);
  return { project, store, actor: token ? await actorOfToken(store, token) : commandLineActor() };
}

export function localDesk(context: Context): Desk {
  return {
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
      const { id, ended } = await startRun(context, {
        ...consent,
        stored: await getPlan(context, planId),
        report,
      });
      return { id, problem: await ended };
    },
  };
}
