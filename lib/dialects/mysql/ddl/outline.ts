import { Graph } from "@/lib/schema/graph";
import type { TableOutline } from "@/lib/schema/outline";
import { quoteName } from "../quote";
import type { MysqlObject, MysqlSnapshot, Table } from "./objects";
import { columnsOf } from "./table";

export function outline({ objects }: MysqlSnapshot): TableOutline[] {
  const graph = new Graph(objects);
  return objects.flatMap((object): TableOutline[] => {
    const { id, kind, name, bareName } = object;
    const names = { id, kind, name, bareName, sqlName: quoteName(bareName) };
    if (object.form === "table") return [{ ...names, holdsRows: true, ...shapeOf(object, graph) }];
    if (object.form !== "program" || kind !== "view") return [];
    const columns = (object.columns ?? []).map((column) => ({ ...column, primaryKey: false }));
    return [{ ...names, holdsRows: false, columns, references: [] }];
  });
}

function shapeOf(table: Table, graph: Graph<MysqlObject>): Pick<TableOutline, "columns" | "references"> {
  const parts = graph.partsOf(table.id);
  const key = parts.filter((part) => part.form === "index").find(({ kind }) => kind === "primary key");
  return {
    columns: columnsOf(table, graph).map(({ bareName: name, type, nullable }) => ({
      name,
      type,
      nullable,
      primaryKey: key?.columns.includes(name) ?? false,
    })),
    references: parts.flatMap((part) =>
      part.form === "foreign key" && part.references
        ? [{ columns: part.columns, table: part.references.table }]
        : [],
    ),
  };
}
