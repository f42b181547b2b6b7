import type { Relabelling, SchemaStatement } from "@/lib/schema/change";
import { quoteText } from "../quote";
import type { PostgresObject } from "./objects";

/** Renames labels of enums. A default or a check that names one is left as it reads, and so is made again. */
export function relabel(
  from: readonly PostgresObject[],
  relabellings: readonly Relabelling[],
): { statements: SchemaStatement[]; objects: readonly PostgresObject[] } {
  const statements: SchemaStatement[] = [];
  let objects = from;
  for (const { id, from: label, to } of relabellings) {
    const position = objects.findIndex((object) => object.id === id);
    const type = objects[position];
    if (type?.form !== "enum" || !type.labels.includes(label) || type.labels.includes(to)) continue;
    const sql = `ALTER TYPE ${type.sqlName} RENAME VALUE ${quoteText(label)} TO ${quoteText(to)}`;
    statements.push({ sql, object: id });
    objects = objects.with(position, { ...type, labels: type.labels.with(type.labels.indexOf(label), to) });
  }
  return { statements, objects };
}
