import { idIn, type WithId } from "@/app/_server/input";
import { apiRoute } from "@/app/_server/respond";
import { takeBundle } from "@/lib/bundles/take-bundle";
import { getPlan } from "@/lib/plans/stored-plan";

export function POST(_request: Request, segment: WithId): Promise<Response> {
  return apiRoute(async (context) => takeBundle(context, await getPlan(context, await idIn(segment))));
}
