import { nameIn, type WithName } from "@/app/_server/input";
import { jsonRoute } from "@/app/_server/respond";
import { requireFleet } from "@/lib/auth/permissions";
import { forgetCensuses, takeCensus } from "@/lib/targets/groups";

export function GET(request: Request, segment: WithName): Promise<Response> {
  return jsonRoute(async (context) => {
    const fleet = requireFleet(context, "view", await nameIn(segment));
    if (new URL(request.url).searchParams.has("afresh")) await forgetCensuses();
    return takeCensus(context.project, fleet);
  });
}
