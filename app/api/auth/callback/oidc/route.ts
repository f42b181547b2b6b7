import { currentCaller } from "@/app/_server/context";
import { openRoute } from "@/app/_server/respond";
import { gatekeeperOf } from "@/lib/accounts/gatekeeper";

/** Where the identity provider sends people back. It is the only one of better-auth's routes that is served. */
export function GET(request: Request): Promise<Response> {
  return openRoute(async () => (await gatekeeperOf((await currentCaller()).store)).handler(request));
}
