import type { SchemaObject } from "./snapshot";

/**
 * The objects of each side whose id the other lacks, in their first order. Any order gives the right answer,
 * but two snapshots are mostly in step, and walking them together is far cheaper than indexing them.
 */
export function findUnmatched<Item extends Pick<SchemaObject, "id">>(
  from: readonly Item[],
  to: readonly Item[],
): [dropped: Map<string, Item>, added: Map<string, Item>] {
  const [dropped, added] = [new Map<string, Item>(), new Map<string, Item>()];
  let fromAt = 0;
  let toAt = 0;
  while (fromAt < from.length || toAt < to.length) {
    const present = from[fromAt];
    const wanted = to[toAt];
    if (present?.id === wanted?.id) {
      fromAt++;
      toAt++;
    } else if (present && added.delete(present.id)) fromAt++;
    else if (wanted && dropped.delete(wanted.id)) toAt++;
    else {
      if (present) dropped.set(present.id, present);
      if (wanted) added.set(wanted.id, wanted);
      fromAt++;
      toAt++;
    }
  }
  return [dropped, added];
}
