import { z } from "zod";
import { bodyOf, idIn, type WithId } from "@/app/_server/input";
import { apiRoute } from "@/app/_server/respond";
import { consent } from "@/app/_server/shapes";
import { getPlan } from "@/lib/plans/stored-plan";
import { queueRun } from "@/lib/runs/queue-run";
import { requireClearance } from "@/lib/runs/start-run";

// Strict, since a misspelt dryRun must not start a run.
const shape = consent.extend({ dryRun: z.boolean().optional() }).strict();

export function POST(request: Request, segment: WithId): Promise<Response> {
  return apiRoute(async (context) => {
    const stored = await getPlan(context, await idIn(segment));
    const { dryRun, at, ...given } = await bodyOf(request, shape);
    if (dryRun) {
      await requireClearance(context, { ...given, stored });
      return { id: null };
    }
    return { id: await queueRun(context, { ...given, stored }, at) };
  });
}
