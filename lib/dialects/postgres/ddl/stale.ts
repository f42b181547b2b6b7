import type { Graph } from "@/lib/schema/graph";
import type { Node } from "./objects";

/** Kinds that pass a change of behaviour on to whatever uses them. */
const RELAYS = ["function", "operator", "operator class", "operator family", "text search configuration"];

/** The objects that store results of a function or a text search configuration which will give others. */
export function staleObjects(from: Graph<Node>, to: Graph<Node>): Node[] {
  const changed = new Set(from.objects.filter((node) => behavesOtherwise(node, to.get(node.id))));
  if (changed.size === 0) return [];
  const immutables = from.objects.filter(isImmutable);
  const stale: Node[] = [];
  for (const source of changed) {
    for (const user of [...from.dependantsOf(source.id), ...callersOf(source, immutables)]) {
      if (RELAYS.includes(user.kind)) changed.add(user);
      else if (storesResults(user, to.get(user.id))) stale.push(user);
    }
  }
  return stale;
}

function behavesOtherwise(present: Node, wanted: Node | undefined): boolean {
  if (present.form !== "routine" && !present.kind.startsWith("text search")) return false;
  if (!wanted || present.definition === wanted.definition) return false;
  return behaviourOf(present) !== behaviourOf(wanted);
}

/** Without the comment, the owner, the grants and the hints to the planner. */
function behaviourOf(node: Node): string {
  if (node.form === "plain") return [node.create, ...(node.settings ?? []).map(({ set }) => set)].join();
  if (node.form !== "routine") return "";
  const hints = / (COST \S+|PARALLEL \w+|LEAKPROOF)/g;
  return node.create.replace(/^ IMMUTABLE.*/m, (line) => line.replace(hints, ""));
}

function isImmutable(node: Node): boolean {
  return node.form === "routine" && /^ IMMUTABLE/m.test(node.create);
}

/** The server does not record what a quoted body uses, so a mention of the name has to count. */
function callersOf({ bareName }: Node, routines: readonly Node[]): Node[] {
  const name = bareName.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const mention = new RegExp(`(?<!\\w)${name}"?\\s*[(']`, "i");
  const bodyOf = (create: string) => /^AS \$.*/ms.exec(create)?.[0] ?? "";
  return routines.filter((routine) => routine.form === "routine" && mention.test(bodyOf(routine.create)));
}

function storesResults(present: Node, wanted: Node | undefined): boolean {
  switch (present.form) {
    case "index":
      return true;
    case "constraint":
      return present.index !== undefined;
    case "column":
      return Boolean(present.generated?.stored) && wanted?.form === "column" && Boolean(wanted.generated);
    case "table":
      return present.partitionKey !== undefined;
    default:
      return false;
  }
}
