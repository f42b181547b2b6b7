import { bodyOf } from "@/app/_server/input";
import { apiRoute } from "@/app/_server/respond";
import { planInput } from "@/app/_server/shapes";
import { inBackground } from "@/lib/core/background";
import { startPlan } from "@/lib/plans/start-plan";

export function POST(request: Request): Promise<Response> {
  return apiRoute(async (context) => {
    const started = await startPlan(context, await bodyOf(request, planInput));
    if (started) inBackground(started.ended);
    return { id: started?.id ?? null };
  });
}
