import { idIn, type WithId } from "@/app/_server/input";
import { currentContext } from "@/app/_server/project";
import { jsonRoute } from "@/app/_server/respond";
import { getPlanEntry } from "@/lib/plans/stored-plan";

export function GET(_request: Request, segment: WithId): Promise<Response> {
  return jsonRoute(async () => {
    const { status, progress } = await getPlanEntry(await currentContext(), await idIn(segment));
    return { status, progress };
  });
}
