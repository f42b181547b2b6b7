import type { Graph } from "@/lib/schema/graph";
import { linksOf, linksTo } from "./inheritance";
import { type Node, tableId } from "./objects";

/** The partitioned tables above a table, nearest first. */
export function tablesAbove(table: string, graph: Graph<Node>): string[] {
  const link = linksOf(table, graph).find(({ bound }) => bound);
  return link ? [tableId(link.ancestor), ...tablesAbove(tableId(link.ancestor), graph)] : [];
}

/** A table and its partitions at every depth. */
export function tablesFrom(table: string, graph: Graph<Node>): string[] {
  const links = linksTo(table, graph).filter(({ bound }) => bound);
  return [table, ...links.flatMap(({ parent }) => tablesFrom(parent, graph))];
}

export function rootOf(table: string, graph: Graph<Node>): string {
  return tablesAbove(table, graph).at(-1) ?? table;
}

/** The triggers and rules that would take rows on the move for new or deleted ones. */
export function reactionsOn(table: string, graph: Graph<Node>): Node[] {
  return graph.partsOf(table).filter(({ kind }) => kind === "trigger" || kind === "rule");
}

export function foreignKeysTo(table: string, graph: Graph<Node>): Node[] {
  const users = graph.partsOf(table).flatMap(({ id }) => graph.dependantsOf(id));
  return users.filter((user) => user.form === "constraint" && user.references === table);
}
