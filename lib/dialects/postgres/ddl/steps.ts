import { groupBy } from "@/lib/core/group-by";
import type { SchemaStatement } from "@/lib/schema/change";
import { inDependencyOrder } from "@/lib/schema/order";
import { objectOf } from "./nodes";
import type { Node } from "./objects";
import type { Sql } from "./writer";

/** A node, and the others that its statements take care of, as CREATE TABLE does its columns. */
export interface Step {
  readonly node: Node;
  readonly inline: readonly Node[];
}

export interface StepRules {
  /** The node whose statements cover this one, if any does. */
  hostOf(node: Node): Node | undefined;
  rankOf(node: Node): number;
  prerequisitesOf(node: Node): readonly Node[];
}

export function orderSteps(nodes: readonly Node[], rules: StepRules): Step[] {
  const groups = groupBy(nodes, (node) => [rules.hostOf(node) ?? node]);
  const stepOf = new Map<Node, Step>();
  const steps = [...groups].map(([node, members]): Step => {
    const step = { node, inline: members.filter((member) => member !== node) };
    for (const member of members) stepOf.set(member, step);
    return step;
  });

  steps.sort((left, right) => rules.rankOf(left.node) - rules.rankOf(right.node));
  return inDependencyOrder(steps, ({ node, inline }) => {
    const prerequisites = [node, ...inline].flatMap((member) => rules.prerequisitesOf(member));
    return prerequisites.flatMap((prerequisite) => stepOf.get(prerequisite) ?? []);
  });
}

export function statementsFor(node: Node, statements: readonly Sql[]): SchemaStatement[] {
  const object = objectOf(node);
  return statements.map((each) => (typeof each === "string" ? { sql: each, object } : { ...each, object }));
}
