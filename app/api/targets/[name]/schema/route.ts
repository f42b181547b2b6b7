import { nameIn, type WithName } from "@/app/_server/input";
import { jsonRoute } from "@/app/_server/respond";
import { requireTarget } from "@/lib/auth/permissions";
import { browseSchema } from "@/lib/compare/browse-schema";

export function GET(_request: Request, segment: WithName): Promise<Response> {
  return jsonRoute(async (context) => browseSchema(requireTarget(context, "view", await nameIn(segment))));
}
