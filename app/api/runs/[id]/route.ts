import type { NextRequest } from "next/server";
import { idIn, pageNumber, type WithId } from "@/app/_server/input";
import { jsonRoute } from "@/app/_server/respond";
import { watchRun } from "@/lib/runs/watch-run";

export function GET(request: NextRequest, segment: WithId): Promise<Response> {
  const page = pageNumber.parse(request.nextUrl.searchParams.get("page"));
  return jsonRoute(async (context) => watchRun(context, await idIn(segment), page));
}
