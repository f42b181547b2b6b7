import { idIn, type WithId } from "@/app/_server/input";
import { jsonRoute } from "@/app/_server/respond";
import { readOutlook } from "@/lib/approvals/read-outlook";

export function GET(_request: Request, segment: WithId): Promise<Response> {
  return jsonRoute(async (context) => readOutlook(context, await idIn(segment)));
}
