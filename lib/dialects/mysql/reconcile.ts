import { listOf } from "@/lib/core/words";
import { Graph } from "@/lib/schema/graph";
import type { Reconciled, ReplaySetting } from "../schema-engine";
import type { MysqlObject, MysqlSnapshot, Table } from "./ddl/objects";
import { describeTable } from "./ddl/table";

/** A table takes the character set that its database had on the day. */
export function setting({ objects }: MysqlSnapshot, historyId: string): ReplaySetting | undefined {
  const history = objects.find(({ id }) => id === historyId);
  if (history?.form !== "table") return undefined;
  const { charset, name } = history.collation;
  return { database: [`ALTER DATABASE CHARACTER SET ${charset} COLLATE ${name}`], session: [] };
}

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
