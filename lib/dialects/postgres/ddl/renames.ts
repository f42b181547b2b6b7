import type { MigrationOptions, SchemaStatement } from "@/lib/schema/change";
import { Graph } from "@/lib/schema/graph";
import { orderRenames } from "@/lib/schema/rename-order";
import { findRenames, type RenameSuggestion } from "@/lib/schema/renames";
import type { Omissions } from "@/lib/schema/snapshot";
import { fullType } from "./column";
import type { PostgresObject, PostgresSnapshot } from "./objects";
import { relabel } from "./relabel";
import { renamePart, withName } from "./rename-part";
import { renameRelation } from "./rename-relation";
import { definitionOf } from "./writers";

export interface Renamed {
  readonly statements: readonly SchemaStatement[];
  /** The schema once the statements have run. */
  readonly objects: readonly PostgresObject[];
}

export function suggestRenames(from: PostgresSnapshot, to: PostgresSnapshot): RenameSuggestion[] {
  return findRenames(from.objects, to.objects, likeness);
}

function likeness(object: PostgresObject, graph: Graph<PostgresObject>): string | undefined {
  switch (object.form) {
    case "table": {
      const columns = graph.partsOf(object.id).filter((part) => part.form === "column");
      return JSON.stringify([
        object.bound,
        columns.map(({ bareName, type }) => `${bareName} ${type}`).sort(),
      ]);
    }
    case "column":
      return object.local && !object.generated ? fullType(object) : undefined;
    case "index":
      return `${object.unique} ${object.body}`;
    case "constraint":
      return object.local ? object.body : undefined;
    case "sequence":
      return JSON.stringify([object.counter, object.ownedBy]);
    default:
      return undefined;
  }
}

/** Renames come before all else, so that the rest of the migration sees objects that already match. */
export function applyRenames(
  from: readonly PostgresObject[],
  to: readonly PostgresObject[],
  options: MigrationOptions,
  omissions: Omissions,
): Renamed {
  const relabelled = relabel(from, options.relabellings ?? []);
  const statements = [...relabelled.statements];
  let { objects } = relabelled;
  for (const [original, wanted] of orderRenames(from, to, options, withName)) {
    // Objects keep their places, though an earlier rename may have changed this one's id.
    const present = objects[from.indexOf(original)] ?? original;
    const rename = present.form === "table" || present.form === "sequence" ? renameRelation : renamePart;
    const result = rename(present, wanted, objects);
    statements.push(...result.sql.map((sql) => ({ sql, object: wanted.id })));
    objects = result.objects;
  }
  if (objects === from) return { statements, objects };
  const wantedGraph = new Graph(to);
  const refreshed = objects.map((object, position) => {
    if (object === from[position]) return object;
    const name = wantedGraph.get(object.id)?.name ?? object.name;
    return { ...object, name, definition: definitionOf(object, omissions) };
  });
  return { statements, objects: refreshed };
}
