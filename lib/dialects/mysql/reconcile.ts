import { listOf } from "@/lib/core/words";
import { Graph } from "@/lib/schema/graph";
import type { Reconciled } from "../schema-engine";
import type { MysqlObject, MysqlSnapshot, Table } from "./ddl/objects";
import { describeTable } from "./ddl/table";

/** Migrations that were applied out of order leave their columns in another order, and no history tells. */
export function reconcile(built: MysqlSnapshot, live: MysqlSnapshot): Reconciled<MysqlSnapshot> {
  const found = new Graph(live.objects);
  const reordered: string[] = [];
  const objects = built.objects.map((object): MysqlObject => {
    const twin = found.get(object.id);
    if (object.form !== "table" || twin?.form !== "table") return object;
    const columns = inOrderOf(twin, object.columns);
    if (columns.every((name, position) => name === object.columns[position])) return object;
    reordered.push(object.name);
    return { ...object, columns, definition: describeTable({ ...object, columns }) };
  });
  const note = `The columns of ${listOf(reordered)} are in another order, as after migrations that ran out of order. That does not count as drift.`;
  return { snapshot: { ...built, objects }, notes: reordered.length > 0 ? [note] : [] };
}

/** A column that the table lacks stays in its place. */
function inOrderOf(table: Table, columns: readonly string[]): string[] {
  const shared = table.columns.filter((name) => columns.includes(name));
  return columns.map((name) => (table.columns.includes(name) ? (shared.shift() ?? name) : name));
}
