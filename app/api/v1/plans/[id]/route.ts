import { idIn, type WithId } from "@/app/_server/input";
import { apiRoute } from "@/app/_server/respond";
import { readPlanSheet } from "@/lib/server/plan-sheet";

export function GET(_request: Request, segment: WithId): Promise<Response> {
  return apiRoute(async (context) => readPlanSheet(context, await idIn(segment)));
}
