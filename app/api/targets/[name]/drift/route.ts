import { nameIn, type WithName } from "@/app/_server/input";
import { currentContext } from "@/app/_server/project";
import { jsonRoute } from "@/app/_server/respond";
import { getDriftCheck } from "@/lib/drift/stored-check";

export function GET(_request: Request, segment: WithName): Promise<Response> {
  return jsonRoute(async () => getDriftCheck(await currentContext(), await nameIn(segment)));
}
