import { distance } from "fastest-levenshtein";
import { usageError } from "@/lib/core/errors";
import { groupBy } from "@/lib/core/group-by";
import type { Rename } from "./change";
import { Graph } from "./graph";
import type { SchemaObject } from "./snapshot";
import { findUnmatched } from "./unmatched";

export interface RenameSuggestion extends Rename {
  readonly kind: string;
  /** The ids of the dropped object and of the added one. */
  readonly ids: readonly [from: string, to: string];
}

/** Text that two objects share if they differ in name alone. None for an object that cannot be renamed. */
export type Likeness<Item extends SchemaObject> = (object: Item, graph: Graph<Item>) => string | undefined;

export type Pair<Item extends SchemaObject> = readonly [present: Item, wanted: Item];

const RENAMEABLE = [
  "table",
  "sequence",
  "column",
  "index",
  "primary key",
  "unique constraint",
  "exclusion constraint",
  "foreign key",
  "check",
];

/** Pairs each dropped object with the like added one whose name is nearest. */
export function findRenames<Item extends SchemaObject>(
  fromObjects: readonly Item[],
  toObjects: readonly Item[],
  likeness: Likeness<Item>,
): RenameSuggestion[] {
  const byLikeness = (lone: ReadonlyMap<string, Item>, all: readonly Item[]) => {
    const graph = new Graph(all);
    const outermost = [...lone.values()].filter(({ parent }) => !parent || !lone.has(parent));
    return groupBy(outermost, (object) => {
      const like = likeness(object, graph);
      return like === undefined ? [] : [JSON.stringify([object.kind, object.parent, like])];
    });
  };
  const [onlyFrom, onlyTo] = findUnmatched(fromObjects, toObjects);
  const added = byLikeness(onlyTo, toObjects);
  return [...byLikeness(onlyFrom, fromObjects)].flatMap(([key, dropped]) =>
    pairUp(dropped, added.get(key) ?? []),
  );
}

function pairUp(dropped: readonly SchemaObject[], added: readonly SchemaObject[]): RenameSuggestion[] {
  const pairs = dropped.flatMap((from) =>
    added.map((to) => ({ from, to, apart: distance(from.name, to.name) })),
  );
  const taken = new Set<SchemaObject>();
  return pairs
    .sort((left, right) => left.apart - right.apart)
    .flatMap(({ from, to }) => {
      if (taken.has(from) || taken.has(to)) return [];
      taken.add(from).add(to);
      return [{ kind: to.kind, from: from.name, to: to.name, ids: [from.id, to.id] as const }];
    });
}

/** The objects that each rename names, tables first, since their parts' names change with theirs. */
export function resolveRenames<Item extends SchemaObject>(
  from: readonly Item[],
  to: readonly Item[],
  renames: readonly Rename[],
): Pair<Item>[] {
  if (renames.length === 0) return [];
  const candidates = (own: readonly Item[], other: readonly Item[]) => {
    const ids = new Set(other.map(({ id }) => id));
    return groupBy(
      own.filter(({ id, kind }) => !ids.has(id) && RENAMEABLE.includes(kind)),
      ({ name }) => [name],
    );
  };
  const [dropped, added] = [candidates(from, to), candidates(to, from)];

  const pairs = renames.map((rename): Pair<Item> => {
    for (const present of dropped.get(rename.from) ?? []) {
      const wanted = added.get(rename.to)?.find(({ kind }) => kind === present.kind);
      if (!wanted) continue;
      dropped.delete(rename.from);
      added.delete(rename.to);
      return [present, wanted];
    }
    throw cannotRename(rename, "the comparison has no such drop and add of one kind");
  });
  checkParents(pairs);
  return pairs.sort(tablesFirst);
}

export function tablesFirst([left]: Pair<SchemaObject>, [right]: Pair<SchemaObject>): number {
  return RENAMEABLE.indexOf(left.kind) - RENAMEABLE.indexOf(right.kind);
}

function checkParents(pairs: readonly Pair<SchemaObject>[]): void {
  const newIds = new Map(pairs.map(([present, wanted]) => [present.id, wanted.id]));
  for (const [{ kind, name, parent }, wanted] of pairs) {
    if (kind === "sequence" || !parent || (newIds.get(parent) ?? parent) === wanted.parent) continue;
    throw cannotRename({ from: name, to: wanted.name }, "they belong to different tables");
  }
}

export function cannotRename({ from, to }: Rename, reason: string): Error {
  return usageError(
    "bad_rename",
    `${from} cannot be renamed to ${to}: ${reason}.`,
    "Give both names in full, as the comparison shows them.",
  );
}
