import { Graph } from "@/lib/schema/graph";
import type { ColumnOutline, TableOutline } from "@/lib/schema/outline";
import type { PostgresObject, PostgresSnapshot, Table, View } from "./objects";

export function outline({ objects }: PostgresSnapshot): TableOutline[] {
  const graph = new Graph(objects);
  const relations = objects.filter((object) => object.form === "table" || object.form === "view");
  return relations.map((relation) => {
    const { id, kind, name, bareName, sqlName } = relation;
    const parts = graph.partsOf(id);
    const keys = parts.filter((part) => part.form === "constraint");
    const references = keys.flatMap(({ columns, references: table }) => (table ? [{ columns, table }] : []));
    const columns = columnsOf(relation, parts);
    return { id, kind, name, bareName, sqlName, holdsRows: kind !== "view", columns, references };
  });
}

function columnsOf(relation: Table | View, parts: readonly PostgresObject[]): ColumnOutline[] {
  if (relation.form === "view") {
    return relation.attributes.map(({ name, type }) => ({ name, type, nullable: true, primaryKey: false }));
  }
  const key = parts.filter((part) => part.form === "constraint").find(({ kind }) => kind === "primary key");
  return parts
    .filter((part) => part.form === "column")
    .map(({ bareName: name, type, notNull }) => ({
      name,
      type,
      nullable: !notNull,
      primaryKey: key?.columns.includes(name) ?? false,
    }));
}
