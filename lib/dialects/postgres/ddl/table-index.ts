import type { Graph } from "@/lib/schema/graph";
import { quoteName } from "../quote";
import { holds, linksOf } from "./inheritance";
import type { Constraint, Index, Node } from "./objects";
import type { Transition } from "./transition";
import { dropStatement, type Writer } from "./writer";

export const index: Writer<Index> = {
  describe: (object) => createIndex(object) + (object.invalid ? " /* invalid */" : ""),
  create: (object) => [createIndex(object)],

  drop(object, transition) {
    if (goesWithParentIndex(object, transition)) return [];
    // The server drops a partition's share with the whole, but asks first if that share backs a constraint.
    const cascades = object.partitioned && hasConstraintShare(object, transition);
    return [dropStatement(object) + (cascades ? " CASCADE" : "")];
  },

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

/** The partitions' shares of an index or a constraint. */
export function sharesOf({ id }: Node, graph: Graph<Node>): Node[] {
  const attachments = graph.dependantsOf(id).filter(({ kind }) => kind === "attachment");
  return attachments.flatMap(({ dependsOn: [share] }) => (share === id ? [] : (graph.get(share) ?? [])));
}

function hasConstraintShare(whole: Node, transition: Transition): boolean {
  return sharesOf(whole, transition.from).some(
    (share) => share.form === "constraint" || hasConstraintShare(share, transition),
  );
}

/**
 * A partition's own index that is just like its share of a parent's. ATTACH PARTITION takes the first
 * that fits, so this one must not exist by then.
 */
export function isLookalike(node: Node, graph: Graph<Node>): boolean {
  if (node.form !== "index" || node.attachedTo) return false;
  return graph
    .partsOf(node.parent)
    .some((part) => part.form === "index" && part.attachedTo && part.body === node.body);
}
