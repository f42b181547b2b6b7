import type { MigrationOptions } from "./change";
import { Graph } from "./graph";
import { type Pair, resolveRenames, tablesFirst } from "./renames";
import type { SchemaObject } from "./snapshot";

/** The object under another bare name. It keeps its `name`, by which people know what is dropped. */
export type SetAside<Item extends SchemaObject> = (object: Item, bareName: string) => Item;

/** Each rename to carry out, in order. What bears a name that is wanted gives it up first. */
export function orderRenames<Item extends SchemaObject>(
  from: readonly Item[],
  to: readonly Item[],
  { renames = [], same = [] }: MigrationOptions,
  setAside: SetAside<Item>,
): Pair<Item>[] {
  const chosen = resolveRenames(from, to, renames);
  if (same.length === 0) return chosen;

  const [present, wanted] = [new Graph(from), new Graph(to)];
  const known = same.flatMap(([fromId, toId]): Pair<Item>[] => {
    const [object, goal] = [present.get(fromId), wanted.get(toId)];
    return object && goal ? [[object, goal]] : [];
  });
  const bearers = known.flatMap((pair) => bearerOfName(present, pair) ?? []);
  const yielding = bearers.map(
    (bearer, index): Pair<Item> => [bearer, setAside(bearer, `signalbox_aside_${index + 1}`)],
  );
  return [...yielding, ...chosen, ...known].sort(tablesFirst);
}

function bearerOfName<Item extends SchemaObject>(
  present: Graph<Item>,
  [object, goal]: Pair<Item>,
): Item | undefined {
  const bearer =
    object.kind === "column"
      ? present
          .partsOf(object.parent ?? "")
          .find(({ kind, bareName }) => kind === "column" && bareName === goal.bareName)
      : present.get(goal.id);
  return bearer === object ? undefined : bearer;
}
