import { Graph } from "@/lib/schema/graph";
import { withLeftOut } from "@/lib/schema/omit";
import { quoteName } from "../quote";
import {
  type Column,
  columnId,
  type PostgresObject,
  type PostgresSnapshot,
  type Table,
  tableId,
} from "./objects";
import { definitionOf } from "./writers";

type Sides = [from: readonly PostgresObject[], to: readonly PostgresObject[]];

/** Both sides with their left-out objects. A left-out partition follows its parent, or outlives it. */
export function sidesWithLeftOut(from: PostgresSnapshot, to: PostgresSnapshot): Sides {
  const [present, wanted] = withLeftOut(from, to);
  const leftOut = new Set(from.leftOut);
  const isHeir = (object: PostgresObject) => object.form === "table" && object.parents.length > 0;
  if (![...leftOut].some(isHeir)) return [present, wanted];

  const graph = new Graph(wanted);
  const isFollower = (table: PostgresObject | undefined): table is Table =>
    table?.form === "table" && leftOut.has(table) && Boolean(table.bound) && graph.has(parentOf(table));
  const columnsOf = (table: PostgresObject | undefined): Column[] => {
    if (!isFollower(table)) return graph.partsOf(table?.id ?? "").filter((part) => part.form === "column");
    return columnsOf(graph.get(parentOf(table))).map((model) => following(model, table, graph, from));
  };

  const adjusted = wanted.flatMap((object): PostgresObject[] => {
    if (!leftOut.has(object)) return [object];
    if (object.form === "column" && isFollower(graph.get(object.parent))) return [];
    if (object.form !== "table") return [object];
    return isFollower(object) ? [object, ...columnsOf(object)] : [withoutLostParents(object, graph)];
  });
  return [present, adjusted];
}

function parentOf({ parents }: Table): string {
  return tableId(parents.join());
}

function withoutLostParents(table: Table, graph: Graph<PostgresObject>): Table {
  const parents = table.parents.filter((parent) => graph.has(tableId(parent)));
  return { ...table, parents, bound: parents.length > 0 ? table.bound : undefined };
}

/** A partition's column, with the type that its parent's is to have. */
function following(
  model: Column,
  partition: Table,
  graph: Graph<PostgresObject>,
  { omissions = {} }: PostgresSnapshot,
): Column {
  const sqlName = `${partition.sqlName}.${quoteName(model.bareName)}`;
  const own = graph.get(columnId(sqlName));
  const { type, baseType, collation } = model;
  const dependsOn = [partition.id, ...model.dependsOn.filter((id) => !/^(table|column):/.test(id))];
  if (own?.form === "column" && own.type === type && own.collation === collation) return own;

  const names = { id: columnId(sqlName), name: `${partition.name}.${model.bareName}`, sqlName };
  const place = { parent: partition.id, table: partition.sqlName, local: false, inPartitionKey: false };
  const fresh = { ...model, ...names, ...place, comment: undefined, privileges: undefined };
  const column = { ...(own?.form === "column" ? own : fresh), type, baseType, collation, dependsOn };
  return { ...column, definition: definitionOf(column, omissions) };
}
