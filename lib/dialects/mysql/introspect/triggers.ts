import { type Program, tableId } from "../ddl/objects";
import { quoteName } from "../quote";
import type { Catalog } from "./catalog";
import { toProgram } from "./program";
import { showCreate } from "./show-create";

const TRIGGERS = `
  SELECT trigger_name AS name,
         event_object_table AS \`table\`,
         CONCAT(action_timing, ' ', event_manipulation) AS moment
  FROM information_schema.triggers
  WHERE event_object_schema = DATABASE()
  ORDER BY BINARY event_object_table, moment, action_order`;

type TriggerRow = Readonly<Record<"name" | "table" | "moment", string>>;

/** The server keeps the head as it was typed, so it is written afresh for comparison. */
const HEAD = /^.*?\bFOR\s+EACH\s+ROW\s*/is;

export async function readTriggers(catalog: Catalog): Promise<Program[]> {
  const rows = await catalog.session.query<TriggerRow>(TRIGGERS);
  const shown = await showCreate(
    catalog,
    "trigger",
    rows.map(({ name }) => name),
  );

  return rows.flatMap(({ name, table, moment }, position) => {
    const found = shown.get(name);
    if (!found) return [];
    const previous = rows[position - 1];
    const follows =
      previous?.table === table && previous.moment === moment ? ` FOLLOWS ${quoteName(previous.name)}` : "";
    const head = `TRIGGER ${quoteName(name)} ${moment} ON ${quoteName(table)} FOR EACH ROW${follows}\n`;
    const trigger = toProgram("trigger", [name, found], catalog, (text) => head + text.replace(HEAD, ""));
    return [
      { ...trigger, name: `${table}.${name}`, parent: tableId(table), dependsOn: [tableId(table)], moment },
    ];
  });
}
