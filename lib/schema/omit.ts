import { Graph } from "./graph";
import type { Omissions, SchemaObject, Snapshot } from "./snapshot";

/** Moves the tables and patterns that `omissions` names out of the comparison, with all that they hold. */
export function applyOmissions<Whole extends Snapshot>(snapshot: Whole, omissions: Omissions): Whole {
  const objects = omissions.tenantPath ? onPath(snapshot.objects, omissions.tenantPath) : snapshot.objects;
  const { tables = [], patterns = [] } = omissions;
  const expression =
    patterns.length > 0 ? new RegExp(`^(${patterns.map(toSource).join("|")})$`, "s") : undefined;
  const matches = (name: string) => expression?.test(name);
  const isNamed = ({ kind, name, bareName, parent }: SchemaObject) =>
    (kind === "table" && tables.includes(bareName)) || matches(name) || (!parent && matches(bareName));

  const omitted = withContents(objects.filter(isNamed), objects);
  for (const schema of emptySchemasIn(objects, omitted, omissions)) omitted.add(schema);
  return {
    ...snapshot,
    objects: omitted.size > 0 ? objects.filter((object) => !omitted.has(object)) : objects,
    leftOut: omitted.size > 0 ? objects.filter((object) => omitted.has(object)) : [],
    notCompared: snapshot.notCompared.filter(({ name }) => !matches(name)),
    omissions,
  };
}

function emptySchemasIn<Item extends SchemaObject>(
  objects: readonly Item[],
  omitted: ReadonlySet<Item>,
  { emptySchemas = [] }: Omissions,
): Item[] {
  // Every new database has `public`, so it is never a tool's own.
  const named = objects.filter(
    ({ kind, bareName }) => kind === "schema" && bareName !== "public" && emptySchemas.includes(bareName),
  );
  return named.filter(({ id }) => objects.every((each) => omitted.has(each) || !each.dependsOn.includes(id)));
}

/** A schema that holds an extension may be used from anywhere. */
function onPath<Item extends SchemaObject>(objects: readonly Item[], path: readonly string[]): Item[] {
  const hosts = new Set(
    objects.filter(({ kind }) => kind === "extension").flatMap(({ dependsOn }) => dependsOn),
  );
  const others = objects.filter(
    ({ kind, id, bareName }) =>
      kind === "schema" && !path.includes(bareName) && !hosts.has(id) && bareName !== "public",
  );
  const gone = withContents(others, objects);
  return objects.filter((object) => !gone.has(object));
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

/**
 * Both sides of a migration, with the objects that `from` left out standing unchanged on each. What a
 * left-out table is built from stays too, and a left-out object is made if a compared one needs it.
 */
export function withLeftOut<Item extends SchemaObject>(
  from: Snapshot<Item>,
  to: Snapshot<Item>,
): [from: readonly Item[], to: readonly Item[]] {
  const { leftOut = [] } = from;
  if (leftOut.length === 0 && !to.leftOut?.length) return [from.objects, to.objects];

  const wanted = new Set(to.objects.map(({ id }) => id));
  const unmatched = leftOut.filter(({ id }) => !wanted.has(id));
  const hidden = new Set(unmatched.map(({ id }) => id));
  const kept = unmatched.filter(({ parent }) => !parent || wanted.has(parent) || hidden.has(parent));

  const tables = new Set(kept.filter(({ kind }) => kind === "table").map(({ id }) => id));
  const stored = kept.filter(({ id, parent }) => tables.has(parent ?? id));
  // Not a table, though: one that is to be dropped must never be spared in silence.
  const spareable = from.objects.filter(
    ({ id, kind, parent }) => !wanted.has(id) && isMaterial(kind, parent),
  );
  const missing = (to.leftOut ?? []).filter(({ id }) => !wanted.has(id) && !hidden.has(id));
  return [
    [...from.objects, ...leftOut],
    [...to.objects, ...kept, ...neededBy(stored, spareable), ...neededBy(to.objects, missing)],
  ];
}

function isMaterial(kind: string, parent: string | undefined): boolean {
  return kind === "domain constraint" || (!parent && !kind.endsWith("table") && !kind.endsWith("view"));
}

/** The candidates that the users need at any remove, each whole. */
function neededBy<Item extends SchemaObject>(users: readonly Item[], candidates: readonly Item[]): Item[] {
  if (candidates.length === 0) return [];
  const graph = new Graph(candidates);
  const needed = new Set<Item>();
  const addNeedsOf = ({ dependsOn, uses = [] }: Item) => {
    for (const id of [...dependsOn, ...uses]) {
      const candidate = graph.get(id);
      if (candidate) needed.add(candidate);
    }
  };
  for (const user of users) addNeedsOf(user);
  for (const object of needed) {
    addNeedsOf(object);
    for (const part of graph.partsOf(object.id)) needed.add(part);
  }
  return candidates.filter((candidate) => needed.has(candidate));
}
