import type { NextRequest } from "next/server";
import { jsonRoute } from "@/app/_server/respond";
import { search } from "@/lib/server/search";

export function GET({ nextUrl }: NextRequest): Promise<Response> {
  return jsonRoute((context) => search(context, nextUrl.searchParams.get("q") ?? ""));
}
