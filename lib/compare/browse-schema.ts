import type { Target } from "@/lib/config/project";
import { describeVersion } from "@/lib/dialects/server-version";
import { Graph } from "@/lib/schema/graph";
import type { TableOutline } from "@/lib/schema/outline";
import type { NotCompared, SchemaObject } from "@/lib/schema/snapshot";
import { dialectOf } from "@/lib/targets/pools";
import { lookAtReplica } from "@/lib/targets/replica";
import { scopeOf } from "@/lib/targets/survey";
import { withoutHistory } from "./side";

/** An object that stands by itself, such as a table or a function. */
export interface SchemaEntry extends Pick<SchemaObject, "id" | "kind" | "name" | "definition"> {
  /** Its columns, indexes, constraints and so on. */
  readonly parts: readonly Pick<SchemaObject, "id" | "kind" | "definition">[];
  readonly table?: Pick<TableOutline, "bareName" | "columns" | "references">;
}

export interface BrowsedSchema {
  readonly server: string;
  /** Tables and views first. */
  readonly entries: readonly SchemaEntry[];
  readonly notCompared: readonly NotCompared[];
}

export async function browseSchema(target: Target): Promise<BrowsedSchema> {
  const omissions = withoutHistory({ owners: true, ...scopeOf(target) }, [target]);
  const snapshot = await lookAtReplica(target, (session) =>
    dialectOf(target).schema.introspect(session, omissions),
  );
  const tables = new Map(
    dialectOf(target)
      .schema.outline(snapshot)
      .map((table) => [table.id, table]),
  );
  const graph = new Graph(snapshot.objects);
  const partsOf = (id: string): SchemaObject[] =>
    graph.partsOf(id).flatMap((part) => [part, ...partsOf(part.id)]);

  const entries = snapshot.objects
    .filter(({ parent }) => !parent)
    .map(({ id, kind, name, definition }): SchemaEntry => {
      const table = tables.get(id);
      return {
        id,
        kind,
        name,
        definition,
        parts: partsOf(id).map((part) => ({ id: part.id, kind: part.kind, definition: part.definition })),
        table: table && { bareName: table.bareName, columns: table.columns, references: table.references },
      };
    })
    .sort(
      (left, right) =>
        Number(!left.table) - Number(!right.table) || left.name.localeCompare(right.name, "en"),
    );
  return { server: describeVersion(snapshot.server), entries, notCompared: snapshot.notCompared };
}
