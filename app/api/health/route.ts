import { sql } from "drizzle-orm";
import { root } from "@/app/_server/context";
import { openRoute } from "@/app/_server/respond";
import { storeOf } from "@/lib/store/store";

export function GET(): Promise<Response> {
  return openRoute(async () => {
    // Not through the configuration: a slip in that file is shown on the pages, and a restart would not mend it.
    const { db } = await storeOf(root());
    await db.execute(sql`SELECT 1`);
    return Response.json({ status: "ok" });
  });
}
