import { groupBy } from "@/lib/core/group-by";
import type { SchemaStatement } from "@/lib/schema/change";
import { type Access, finishAltered, finishCreated } from "./access";
import { heirsOf, isPartitioned, linksOf, linksTo, sources } from "./inheritance";
import { type Column, type Node, tableId } from "./objects";
import { rankIn, rankOf } from "./ranks";
import { carryRows } from "./rows";
import { orderSteps, type Step, statementsFor } from "./steps";
import { movesOfStrays } from "./strays";
import { isLookalike } from "./table-index";
import { isAdded, isKept, type Transition } from "./transition";
import { needsRows } from "./view";
import { writerOf } from "./writers";

/** The statements that create and alter, each after all that it needs. */
export function build(transition: Transition, access: Access): SchemaStatement[] {
  const { from, to, altered, removed } = transition;
  const nodes = to.objects.filter(({ id }) => altered.has(id) || removed.has(id) || !from.has(id));
  const steps = orderSteps(nodes, {
    hostOf: (node) => hostOf(node, transition),
    rankOf: (node) => rankIn(node, to.get(node.parent)),
    prerequisitesOf: (node) => [...to.dependenciesOf(node), ...hierarchyNeeds(node, transition)],
  });

  // Rows are copied once the tables are whole, and before foreign keys and triggers would see them.
  const lastForTables = steps.findLastIndex(
    ({ node }) => rankIn(node, to.get(node.parent)) < rankOf({ kind: "rows" }),
  );
  const ordered = steps.map(({ node }) => node);
  const moves = movesOfStrays(ordered, transition);
  const movesBefore = groupBy(moves, ({ before }) => [before.id]);
  const write = (step: Step) => [
    ...(movesBefore.get(step.node.id) ?? []).map(({ takeOut }) => takeOut),
    ...statementsOf(step, transition, access),
  ];
  return [
    ...steps.slice(0, lastForTables + 1).flatMap(write),
    ...moves.map(({ putBack }) => putBack),
    ...carryRows(transition),
    ...steps.slice(lastForTables + 1).flatMap(write),
    ...ordered.flatMap((node) => refresh(node, transition)),
  ];
}

function statementsOf({ node, inline }: Step, transition: Transition, access: Access): SchemaStatement[] {
  const writer = writerOf(node);
  const present = transition.from.get(node.id);
  if (present && !isAdded(node.id, transition)) {
    const changes = writer.alter?.(present, node, transition) ?? [];
    return statementsFor(node, [...changes, ...finishAltered(present, node, transition, access)]);
  }
  return [
    ...statementsFor(node, writer.create(node, transition, inline)),
    ...[node, ...inline].flatMap((each) => statementsFor(each, finishCreated(each, transition, access))),
  ];
}

function refresh(node: Node, transition: Transition): SchemaStatement[] {
  if (node.form !== "view" || !isAdded(node.id, transition) || !needsRows(node, transition)) return [];
  return statementsFor(node, [`REFRESH MATERIALIZED VIEW ${node.sqlName}`]);
}

/** The new table, domain or column whose statement declares this node. */
function hostOf(node: Node, transition: Transition): Node | undefined {
  const { to } = transition;
  const holder = node.form === "default" || node.form === "identity" ? to.dependenciesOf(node)[0] : undefined;
  const host = [to.get(node.parent), holder].find((each) => each && isAdded(each.id, transition));
  if (!host || !canDeclare(host, node, holder, transition)) return undefined;
  if (node.form === "column" || node.form === "link") return host;

  // An expression that calls a function over a new table must wait until that table is there.
  const outside = to.dependenciesOf(node).filter((each) => each !== host && each.parent !== node.parent);
  const waitsFor = (each: Node) => each === host || (each.form === host.form && isAdded(each.id, transition));
  return to.reaches(outside, waitsFor) ? undefined : host;
}

function canDeclare(host: Node, node: Node, holder: Node | undefined, transition: Transition): boolean {
  switch (node.form) {
    case "column":
      return true;
    case "link":
      return !node.bound;
    case "default":
    case "identity":
      return holder?.form !== "column" || sources(holder, transition).length === 0;
    case "constraint":
      // CREATE TABLE would merge a unique constraint into a primary key on the same columns.
      if (node.kind === "primary key") return !isPartitioned(host.id, transition.to);
      return node.kind === "check" && node.validated;
    default:
      return false;
  }
}

/** The order within a family of tables, which the server's own dependencies do not tell. */
function hierarchyNeeds(node: Node, transition: Transition): readonly Node[] {
  const { to } = transition;
  const shapeOf = (table: string) =>
    to.partsOf(table).filter(({ kind }) => ["column", "default", "check"].includes(kind));

  if (node.form === "link") {
    const own = node.bound || !isAdded(node.parent, transition) ? to.partsOf(node.parent) : [];
    // A partition that has its indexes when it is attached keeps their names.
    const ready = own.filter((part) => rankOf(part) < rankOf(node) && !isLookalike(part, to));
    return [...ready, ...shapeOf(tableId(node.ancestor))];
  }
  if (node.form === "column") return columnNeeds(node, transition);
  if (node.form === "constraint" && node.inherited) return sources(node, transition);
  // A sequence takes its table's new owner, which its grants must wait for.
  if (node.form === "sequence" && isKept(`sequence ownership of ${node.id}`, transition)) {
    return [to.get(node.parent) ?? []].flat();
  }
  if (node.kind === "typing") return shapeOf(node.parent ?? "");
  if (node.kind === "attachment" || isLookalike(node, to)) return linksOf(node.parent ?? "", to);
  const isIndexed = node.form === "index" || (node.form === "constraint" && node.index);
  return isIndexed && isPartitioned(node.parent, to) ? linksTo(node.parent, to) : [];
}

/** A parent's new column merges with one that a child has, which must have the right type by then. */
function columnNeeds(column: Column, transition: Transition): Column[] {
  const { from, to, retyped } = transition;
  const parents = sources(column, transition);
  if (retyped.has(column.id)) return parents.filter(({ id }) => from.has(id));
  if (from.has(column.id) || !from.has(column.parent)) return parents;
  return [...parents, ...heirsOf(column, to).filter(({ id }) => retyped.has(id))];
}
