import { Graph } from "./graph";
import type { Omissions, SchemaObject, Snapshot } from "./snapshot";

/** Moves the tables and patterns that `omissions` names out of the comparison, with all that they hold. */
export function applyOmissions<Whole extends Snapshot>(snapshot: Whole, omissions: Omissions): Whole {
  const { tables = [], patterns = [] } = omissions;
  const expressions = patterns.map(toExpression);
  const matches = (name: string) => expressions.some((expression) => expression.test(name));
  const isNamed = ({ kind, name, bareName, parent }: SchemaObject) =>
    (kind === "table" && tables.includes(bareName)) || matches(name) || (!parent && matches(bareName));

  const omitted = withContents(snapshot.objects.filter(isNamed), snapshot.objects);
  return {
    ...snapshot,
    objects: snapshot.objects.filter((object) => !omitted.has(object)),
    leftOut: snapshot.objects.filter((object) => omitted.has(object)),
    notCompared: snapshot.notCompared.filter(({ name }) => !matches(name)),
    omissions,
  };
}

function toExpression(pattern: string): RegExp {
  const literals = pattern.split("*").map((text) => text.replace(/[\\^$.+?()[\]{}|]/g, "\\$&"));
  return new RegExp(`^${literals.join(".*")}$`, "s");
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
