import type { NextRequest } from "next/server";
import { idIn, pageNumber, type WithId } from "@/app/_server/input";
import { apiRoute } from "@/app/_server/respond";
import { watchRun } from "@/lib/runs/watch-run";

export function GET({ nextUrl }: NextRequest, segment: WithId): Promise<Response> {
  const page = pageNumber.parse(nextUrl.searchParams.get("page"));
  return apiRoute(async (context) => watchRun(context, await idIn(segment), page));
}
