import { nameIn, type WithName } from "@/app/_server/input";
import { jsonRoute } from "@/app/_server/respond";
import { getDriftCheck } from "@/lib/drift/stored-check";

export function GET(_request: Request, segment: WithName): Promise<Response> {
  return jsonRoute(async (context) => getDriftCheck(context, await nameIn(segment)));
}
