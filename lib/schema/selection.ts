import { type Change, type MigrationOptions, subjectOf } from "./change";
import { compareSnapshots } from "./compare";
import { Graph } from "./graph";
import { resolveRenames } from "./renames";
import type { SchemaObject, Snapshot } from "./snapshot";

interface Sides {
  readonly from: Graph<SchemaObject>;
  readonly to: Graph<SchemaObject>;
  readonly changes: ReadonlyMap<string, Change>;
}

/**
 * The schema that `from` becomes when only the chosen changes are made, with those that they cannot do
 * without. Migrating from it back to `from` undoes them.
 */
export function selectChanges<Whole extends Snapshot>(
  from: Whole,
  to: Whole,
  { only, renames = [] }: Pick<MigrationOptions, "only" | "renames">,
): Whole {
  if (!only) return to;
  const changes = new Map(compareSnapshots(from, to).map((change) => [subjectOf(change).id, change]));
  const sides = { from: new Graph(from.objects), to: new Graph(to.objects), changes };
  const renamed = resolveRenames(from.objects, to.objects, renames).flat();

  const named = [...only, ...renamed.map(({ id }) => id)];
  const chosen = new Set([...named, ...named.flatMap((id) => partsOf(id, sides))]);
  for (const id of chosen) {
    const change = changes.get(id);
    for (const needed of change ? companionsOf(change, sides) : []) chosen.add(needed);
  }

  const merged = to.objects.flatMap((wanted) =>
    chosen.has(wanted.id) ? wanted : (sides.from.get(wanted.id) ?? []),
  );
  const spared = from.objects.filter(({ id }) => !sides.to.has(id) && !chosen.has(id));
  return { ...to, objects: [...merged, ...spared] };
}

function partsOf(id: string, { from, to }: Sides): string[] {
  return [...from.partsOf(id), ...to.partsOf(id)].map((part) => part.id);
}

/** A table or a schema that merely changes is a container: its other contents are not involved. */
function isContainer(change: Change | undefined): boolean {
  return change?.action === "alter" && ["table", "schema"].includes(change.to.kind);
}

function companionsOf(change: Change, sides: Sides): string[] {
  const subject = subjectOf(change);
  const { id, dependsOn, uses = [] } = subject;
  const parts = change.action === "alter" ? [] : partsOf(id, sides);
  const needs = change.action === "drop" ? [] : [...dependsOn, ...uses];
  const affected = isContainer(change) ? [] : sides.from.usersOf(id).map((user) => user.id);
  return [...parts, ...needs.filter((needed) => !isContainer(sides.changes.get(needed))), ...affected];
}
