import { idIn, type WithId } from "@/app/_server/input";
import { jsonRoute } from "@/app/_server/respond";
import { getPlanEntry } from "@/lib/plans/stored-plan";

export function GET(_request: Request, segment: WithId): Promise<Response> {
  return jsonRoute(async (context) => {
    const { status, progress } = await getPlanEntry(context, await idIn(segment));
    return { status, progress };
  });
}
