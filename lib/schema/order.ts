/**
 * The items in their given order, except that each is preceded by those that it must come after.
 * Prerequisites that are not among the items are ignored, and a cycle is cut where it closes.
 */
export function inDependencyOrder<Item>(
  items: readonly Item[],
  prerequisitesOf: (item: Item) => readonly Item[],
): Item[] {
  const unvisited = new Set(items);
  const ordered: Item[] = [];
  // A stack rather than recursion: a chain of dependencies may be thousands long.
  const path: { item: Item; waitingFor: Item[] }[] = [];
  const enter = (item: Item) => {
    if (unvisited.delete(item)) path.push({ item, waitingFor: prerequisitesOf(item).toReversed() });
  };

  for (const item of items) {
    enter(item);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const next = top.waitingFor.pop();
      if (next !== undefined) enter(next);
      else {
        ordered.push(top.item);
        path.pop();
      }
    }
  }
  return ordered;
}

/** By code unit, so that the order is the same in every locale. */
export function compareText(left: string, right: string): number {
  if (left === right) return 0;
  return left < right ? -1 : 1;
}
