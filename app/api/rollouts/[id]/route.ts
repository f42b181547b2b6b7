import { idIn, type WithId } from "@/app/_server/input";
import { jsonRoute } from "@/app/_server/respond";
import { watchRollout } from "@/lib/rollouts/watch-rollout";

export function GET(_request: Request, segment: WithId): Promise<Response> {
  return jsonRoute(async (context) => watchRollout(context, await idIn(segment)));
}
