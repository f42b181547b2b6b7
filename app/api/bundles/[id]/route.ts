import { idIn, type WithId } from "@/app/_server/input";
import { currentContext } from "@/app/_server/project";
import { attachment, route } from "@/app/_server/respond";
import { zipBundle } from "@/lib/bundles/take-bundle";

export function GET(_request: Request, segment: WithId): Promise<Response> {
  return route(async () => {
    const { fileName, bytes } = await zipBundle(await currentContext(), await idIn(segment));
    return attachment(fileName, "application/zip", bytes);
  });
}
