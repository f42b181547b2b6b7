import { nameIn, type WithName } from "@/app/_server/input";
import { currentProject } from "@/app/_server/project";
import { jsonRoute } from "@/app/_server/respond";
import { browseSchema } from "@/lib/compare/browse-schema";
import { findTarget } from "@/lib/config/find-target";

export function GET(_request: Request, segment: WithName): Promise<Response> {
  return jsonRoute(async () => browseSchema(findTarget(currentProject(), await nameIn(segment))));
}
