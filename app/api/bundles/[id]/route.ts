import { idIn, type WithId } from "@/app/_server/input";
import { attachment, route } from "@/app/_server/respond";
import { zipBundle } from "@/lib/bundles/take-bundle";

export function GET(_request: Request, segment: WithId): Promise<Response> {
  return route(async (context) => {
    const { fileName, bytes } = await zipBundle(context, await idIn(segment));
    return attachment(fileName, "application/zip", bytes);
  });
}
