import { quoteName } from "../quote";
import { holds, linksOf } from "./inheritance";
import type { Constraint, Index } from "./objects";
import type { Transition } from "./transition";
import { dropStatement, type Writer } from "./writer";

export const index: Writer<Index> = {
  describe: (object) => createIndex(object) + (object.invalid ? " /* invalid */" : ""),
  create: (object) => [createIndex(object)],
  drop: (object, transition) => (goesWithParentIndex(object, transition) ? [] : [dropStatement(object)]),

  canAlter(from, to) {
    const isMended = from.invalid && !to.invalid;
    return createIndex(from) === createIndex(to) && !isMended;
  },
};

function createIndex({ unique, bareName, partitioned, table, body }: Index): string {
  const on = partitioned ? `ONLY ${table}` : table;
  return `CREATE ${unique ? "UNIQUE " : ""}INDEX ${quoteName(bareName)} ON ${on} ${body}`;
}

/** A partition's share of an index cannot be dropped alone, and does not outlast the whole. */
export function goesWithParentIndex(object: Index | Constraint, transition: Transition): boolean {
  if (!object.attachedTo) return false;
  return linksOf(object.parent, transition.from).some((link) => holds(link, transition));
}
