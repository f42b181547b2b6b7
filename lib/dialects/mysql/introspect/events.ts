import type { Program } from "../ddl/objects";
import type { Catalog } from "./catalog";
import { toProgram } from "./program";
import { showCreate } from "./show-create";

const EVENTS = `
  SELECT event_name AS name
  FROM information_schema.events
  WHERE event_schema = DATABASE()
  ORDER BY event_name`;

const START = /(?<= ON SCHEDULE EVERY \S+ \w+) STARTS '[^']*'/;

export async function readEvents(catalog: Catalog): Promise<Program[]> {
  const rows = await catalog.session.query<{ name: string }>(EVENTS);
  const shown = await showCreate(
    catalog,
    "event",
    rows.map(({ name }) => name),
  );
  const events = [...shown].map((each) =>
    toProgram("event", each, catalog, (text) => text.replace(START, "")),
  );

  const reason =
    "Unless it is given one, an event starts when it is created, which differs in each database.";
  for (const { name } of events.filter(({ text }) => START.test(text))) {
    catalog.notCompared.push({ kind: "event start", name, reason });
  }
  return events;
}
