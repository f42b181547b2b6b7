import { Readable } from "node:stream";
import type { NextRequest } from "next/server";
import { eventFilter } from "@/app/_server/activity-query";
import { attachment, route } from "@/app/_server/respond";
import { exportEvents } from "@/lib/audit/export-events";

const TYPES = { csv: "text/csv; charset=utf-8", json: "application/json" };

export function GET({ nextUrl: { searchParams } }: NextRequest): Promise<Response> {
  return route(async (context) => {
    const format = searchParams.get("format") === "json" ? "json" : "csv";
    const pieces = exportEvents(context, eventFilter.parse(Object.fromEntries(searchParams)), format);
    const bytes = Readable.toWeb(Readable.from(pieces, { objectMode: false })) as ReadableStream<Uint8Array>;
    return attachment(`activity.${format}`, TYPES[format], bytes);
  });
}
