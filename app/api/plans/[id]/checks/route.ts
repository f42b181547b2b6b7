import { idIn, type WithId } from "@/app/_server/input";
import { jsonRoute } from "@/app/_server/respond";
import { readChecks } from "@/lib/plans/read-checks";

export function GET(_request: Request, segment: WithId): Promise<Response> {
  return jsonRoute(async (context) => readChecks(context, await idIn(segment)));
}
