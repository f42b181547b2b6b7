import { sql } from "drizzle-orm";
import { route } from "@/app/_server/respond";
import { storeOf } from "@/lib/store/store";

export function GET(): Promise<Response> {
  return route(async () => {
    // Not through the configuration: a slip in that file is shown on the pages, and a restart would not mend it.
    const { db } = await storeOf(process.env.SIGNALBOX_PROJECT ?? ".");
    await db.execute(sql`SELECT 1`);
    return Response.json({ status: "ok" });
  });
}
