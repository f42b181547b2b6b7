import { Graph } from "./graph";
import type { Omissions, SchemaObject, Snapshot } from "./snapshot";

/** Moves the tables and patterns that `omissions` names out of the comparison, with all that they hold. */
export function applyOmissions<Whole extends Snapshot>(snapshot: Whole, omissions: Omissions): Whole {
  const { objects } = snapshot;
  const { tables = [], patterns = [] } = omissions;
  const expression =
    patterns.length > 0 ? new RegExp(`^(${patterns.map(toSource).join("|")})$`, "s") : undefined;
  const matches = (name: string) => expression?.test(name);
  const isNamed = ({ kind, name, bareName, parent }: SchemaObject) =>
    (kind === "table" && tables.includes(bareName)) || matches(name) || (!parent && matches(bareName));

  const omitted = withContents(objects.filter(isNamed), objects);
  return {
    ...snapshot,
    objects: omitted.size > 0 ? objects.filter((object) => !omitted.has(object)) : objects,
    leftOut: omitted.size > 0 ? objects.filter((object) => omitted.has(object)) : [],
    notCompared: snapshot.notCompared.filter(({ name }) => !matches(name)),
    omissions,
  };
}

function toSource(pattern: string): string {
  const literals = pattern.split("*").map((text) => text.replace(/[\\^$.+?()[\]{}|]/g, "\\$&"));
  return literals.join(".*");
}

function withContents<Item extends SchemaObject>(named: readonly Item[], all: readonly Item[]): Set<Item> {
  const omitted = new Set(named);
  if (omitted.size === 0) return omitted;
  const graph = new Graph(all);
  for (const { id, kind } of omitted) {
    const contents = kind === "schema" ? graph.dependantsOf(id) : graph.partsOf(id);
    for (const object of contents) omitted.add(object);
  }
  return omitted;
}

/** Both sides of a migration, with the objects that `from` left out standing unchanged on each. */
export function withLeftOut<Item extends SchemaObject>(
  from: Snapshot<Item>,
  to: Snapshot<Item>,
): [from: readonly Item[], to: readonly Item[]] {
  const { leftOut = [] } = from;
  if (leftOut.length === 0) return [from.objects, to.objects];

  const wanted = new Set(to.objects.map(({ id }) => id));
  const unmatched = leftOut.filter(({ id }) => !wanted.has(id));
  const hidden = new Set(unmatched.map(({ id }) => id));
  const kept = unmatched.filter(({ parent }) => !parent || wanted.has(parent) || hidden.has(parent));
  return [
    [...from.objects, ...leftOut],
    [...to.objects, ...kept],
  ];
}
