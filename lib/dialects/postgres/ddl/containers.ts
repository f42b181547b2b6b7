import type { Graph } from "@/lib/schema/graph";
import type { Node } from "./objects";
import { isAdded, isKept, type Transition } from "./transition";

/** The server cannot test a domain's new rule on values inside an array, a composite or a range. */
export function domainsToReplace(transition: Transition): Node[] {
  const domains = transition.from.objects.filter(({ form }) => form === "domain");
  return domains.filter((domain) => gainsRule(domain, transition) && isStoredWithin(domain, transition.from));
}

function gainsRule(present: Node, transition: Transition): boolean {
  const wanted = transition.to.get(present.id);
  if (present.form !== "domain" || wanted?.form !== "domain" || !isKept(present.id, transition)) return false;
  const isNewCheck = (part: Node) =>
    part.kind === "domain constraint" &&
    isAdded(part.id, transition) &&
    !/ NOT VALID$/m.test(part.definition);
  return (wanted.notNull && !present.notNull) || transition.to.partsOf(wanted.id).some(isNewCheck);
}

function isStoredWithin(type: Node, graph: Graph<Node>, isWithin = false): boolean {
  return graph.dependantsOf(type.id).some((user) => {
    if (user.form === "column") return isWithin || user.type.endsWith("[]");
    if (user.form === "domain") return isStoredWithin(user, graph, isWithin || user.type.endsWith("[]"));
    if (user.form === "composite" || user.kind === "range type") return isStoredWithin(user, graph, true);
    return isWithin ? user.kind === "materialized view" : storesType(user, `${type.sqlName}[]`);
  });
}

/** The materialized views that store whole rows of a table, which keeps its columns from being retyped. */
export function holdersOfRows({ id, sqlName }: Node, graph: Graph<Node>): Node[] {
  const holdsRows = (user: Node) => storesType(user, sqlName) || storesType(user, `${sqlName}[]`);
  return graph.dependantsOf(id).filter(holdsRows);
}

function storesType(node: Node, type: string): boolean {
  const isStored = node.form === "view" && node.kind === "materialized view";
  return isStored && node.attributes.some((attribute) => attribute.type === type);
}
