import type { Graph } from "@/lib/schema/graph";
import { quoteName } from "../quote";
import { type Column, type Constraint, columnId, type Link, type Node, tableId } from "./objects";
import { isAdded, isKept, type Transition } from "./transition";
import type { Writer } from "./writer";

export const link: Writer<Link> = {
  describe: attach,
  create: (object) => [attach(object)],

  drop(object, transition) {
    if (holds(object, transition)) return [];
    const { table, ancestor, bound } = object;
    if (!bound) return [`ALTER TABLE ${table} NO INHERIT ${ancestor}`];
    return [`ALTER TABLE ${ancestor} DETACH PARTITION ${table}`];
  },

  canAlter: (from, to) => from.bound === to.bound,
};

function attach({ table, ancestor, bound }: Link): string {
  if (!bound) return `ALTER TABLE ${table} INHERIT ${ancestor}`;
  return `ALTER TABLE ${ancestor} ATTACH PARTITION ${table} ${bound}`;
}

/** The links from a table up to its parents. */
export function linksOf(table: string, graph: Graph<Node>): Link[] {
  return graph.partsOf(table).filter((part) => part.form === "link");
}

/** The links from a table's children up to it. */
export function linksTo(table: string, graph: Graph<Node>): Link[] {
  const links = graph.dependantsOf(table).filter((node) => node.form === "link");
  return links.filter(({ parent }) => parent !== table);
}

/**
 * Whether a link is still in place while other things are dropped. A partition that goes along with its
 * parent is never detached, so that its rows are there to copy if the parent is made again.
 */
export function holds(object: Link, { to, removed }: Transition): boolean {
  if (!removed.has(object.id)) return true;
  return Boolean(object.bound) && !to.has(object.parent) && removed.has(tableId(object.ancestor));
}

/** The column or check of a parent that hands this one down, in the schema that is being left. */
export function formerSources<Part extends Column | Constraint>(part: Part, transition: Transition): Part[] {
  const links = linksOf(part.parent, transition.from).filter((each) => holds(each, transition));
  return counterparts(part, links, transition.from);
}

/** The column or check of a parent whose creation or change the server repeats on this one. */
export function sources<Part extends Column | Constraint>(part: Part, transition: Transition): Part[] {
  const isInPlace = ({ id, bound, parent }: Link) =>
    isKept(id, transition) || (!bound && isAdded(parent, transition));
  return counterparts(part, linksOf(part.parent, transition.to).filter(isInPlace), transition.to);
}

function counterparts<Part extends Column | Constraint>(
  part: Part,
  links: readonly Link[],
  graph: Graph<Node>,
): Part[] {
  if (part.form === "constraint" && !part.inherited) return [];
  const ids = links.map(({ ancestor }) => `${part.form}:${ancestor}.${quoteName(part.bareName)}`);
  return ids.flatMap((id) => (graph.get(id) as Part | undefined) ?? []);
}

/** The columns of the same name in a table's children, at every depth. */
export function heirsOf(column: Column, graph: Graph<Node>): Column[] {
  return linksTo(column.parent, graph).flatMap(({ table }) => {
    const heir = graph.get(columnId(`${table}.${quoteName(column.bareName)}`));
    return heir?.form === "column" ? [heir, ...heirsOf(heir, graph)] : [];
  });
}

export function isPartitioned(table: string, graph: Graph<Node>): boolean {
  const found = graph.get(table);
  return found?.form === "table" && found.partitionKey !== undefined;
}

/** The start of an ALTER TABLE that leaves the table's children as they are. */
export function alterOnly(part: { parent: string; table: string }, { from, to }: Transition): string {
  const hasChildren = [from, to].some((graph) => linksTo(part.parent, graph).length > 0);
  return `ALTER TABLE ${hasChildren ? "ONLY " : ""}${part.table}`;
}

/**
 * The statement that drops a column or a check, if its parent's has not done so. Partitions always follow
 * their parent. Other children are spared and dealt with one by one, since some may keep theirs.
 */
export function dropInherited(part: Column | Constraint, transition: Transition): string | undefined {
  const { from } = transition;
  if (formerSources(part, transition).some(({ parent }) => isPartitioned(parent, from))) return undefined;
  const alter = isPartitioned(part.parent, from) ? `ALTER TABLE ${part.table}` : alterOnly(part, transition);
  return `${alter} DROP ${part.keyword} ${quoteName(part.bareName)}`;
}
