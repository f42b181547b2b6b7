import { idIn, type WithId } from "@/app/_server/input";
import { jsonRoute } from "@/app/_server/respond";
import { shortenChange } from "@/components/compare/shorten-change";
import { readOutlook } from "@/lib/approvals/read-outlook";

export function GET(_request: Request, segment: WithId): Promise<Response> {
  return jsonRoute(async (context) => {
    const outlook = await readOutlook(context, await idIn(segment));
    return outlook.state === "stale" ? { ...outlook, changes: outlook.changes.map(shortenChange) } : outlook;
  });
}
