import type { NextRequest } from "next/server";
import { reopenView } from "@/app/_server/compare-query";
import { attachment, route } from "@/app/_server/respond";
import { zipChanges } from "@/lib/compare/take-changes";

export function GET({ nextUrl }: NextRequest): Promise<Response> {
  return route(async (context) => {
    const { pair, choice } = await reopenView(context, Object.fromEntries(nextUrl.searchParams));
    return attachment("changes.zip", "application/zip", zipChanges(pair, choice));
  });
}
