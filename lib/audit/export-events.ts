import { stringify } from "csv-stringify/sync";
import type { Visit } from "@/lib/auth/context";
import type { AuditEvent } from "./event";
import { type EventFilter, searchEvents } from "./search";

const BATCH = 1000;

const COLUMNS = [
  "id",
  "at",
  "actor",
  "via",
  "action",
  "summary",
  "target",
  "planId",
  "runId",
  "details",
  "hash",
];

/** All matching events, in pieces, so that a trail of years need not fit in memory. */
export async function* exportEvents(
  visit: Visit,
  filter: EventFilter,
  format: "csv" | "json",
): AsyncGenerator<string> {
  // Without the byte order mark, Excel reads UTF-8 as a legacy code page.
  yield format === "csv" ? stringify([COLUMNS], { bom: true }) : "[";
  let before: number | undefined;
  for (;;) {
    const batch = await searchEvents(visit, { ...filter, before }, BATCH);
    if (batch.length === 0) break;
    yield format === "csv" ? asCsv(batch) : asJson(batch, before === undefined);
    before = batch.at(-1)?.id;
  }
  if (format === "json") yield "\n]\n";
}

function asCsv(events: AuditEvent[]): string {
  const cast = { date: (date: Date) => date.toISOString() };
  return stringify(events, { columns: COLUMNS, escape_formulas: true, cast });
}

function asJson(events: readonly AuditEvent[], isFirst: boolean): string {
  return `${isFirst ? "" : ","}\n${events.map((event) => JSON.stringify(event)).join(",\n")}`;
}
