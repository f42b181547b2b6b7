import { idIn, type WithId } from "@/app/_server/input";
import { currentContext } from "@/app/_server/project";
import { jsonRoute } from "@/app/_server/respond";
import { readFreshness } from "@/lib/plans/read-freshness";

export function GET(_request: Request, segment: WithId): Promise<Response> {
  return jsonRoute(async () => readFreshness(await currentContext(), await idIn(segment)));
}
