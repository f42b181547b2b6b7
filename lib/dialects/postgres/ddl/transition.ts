import type { Graph } from "@/lib/schema/graph";
import type { Node } from "./objects";

/** What happens to each object on the way from one schema to another. */
export interface Transition {
  readonly from: Graph<Node>;
  readonly to: Graph<Node>;
  /** Ids in `from` that are dropped, for good or to be made again. */
  readonly removed: ReadonlySet<string>;
  /** Ids of the objects that stay, and that change where they stand. */
  readonly altered: ReadonlySet<string>;
  /** Ids of the columns that stay, and whose values are converted. */
  readonly retyped: ReadonlySet<string>;
}

export function isAdded(id: string, { from, to, removed }: Transition): boolean {
  return to.has(id) && (!from.has(id) || removed.has(id));
}

export function isKept(id: string, { from, removed }: Transition): boolean {
  return from.has(id) && !removed.has(id);
}

export function isRebuilt(id: string, { to, removed }: Transition): boolean {
  return removed.has(id) && to.has(id);
}
