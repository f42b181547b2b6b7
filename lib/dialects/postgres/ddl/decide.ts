import type { Graph } from "@/lib/schema/graph";
import { fullType } from "./column";
import { lostAttributes } from "./composite";
import { domainsToReplace, holdersOfRows } from "./containers";
import { areAkin } from "./conversion";
import { foreignKeysTo, reactionsOn, rootOf, tablesAbove, tablesFrom } from "./families";
import { formerSources, heirsOf, linksOf } from "./inheritance";
import { type Column, type Link, type Node, tableId } from "./objects";
import { staleObjects } from "./stale";
import { goesWithParentIndex, isLookalike } from "./table-index";
import { isAdded, type Transition } from "./transition";
import { canAlter } from "./writers";

interface Draft extends Transition {
  readonly removed: Set<string>;
  readonly altered: Set<string>;
  readonly retyped: Set<string>;
}

/** Works out what can be altered where it stands, and what must be dropped and made again around it. */
export function decide(from: Graph<Node>, to: Graph<Node>): Transition {
  const draft: Draft = { from, to, removed: new Set(), altered: new Set(), retyped: new Set() };
  for (const present of from.objects) {
    const wanted = to.get(present.id);
    if (!wanted) remove(present, draft);
    else if (present.definition === wanted.definition) continue;
    else if (canAlter(present, wanted)) clearTheWay(present, wanted, draft);
    else remove(present, draft);
  }
  removeAll(staleObjects(from, to), draft);
  removeAll(domainsToReplace(draft), draft);

  for (const wanted of to.objects) {
    if (wanted.form === "link" && isAdded(wanted.id, draft)) removeLookalikes(wanted.parent, draft);
  }

  const shares = from.objects.filter(isShared);
  for (let count = 0; count < draft.removed.size; ) {
    count = draft.removed.size;
    for (const share of shares) followHierarchy(share, draft);
  }
  clearPathOfRows(draft);
  for (const id of draft.removed) {
    draft.altered.delete(id);
    draft.retyped.delete(id);
  }
  return draft;
}

function removeLookalikes(partition: string, draft: Draft): void {
  const lookalikes = draft.to.partsOf(partition).filter((part) => isLookalike(part, draft.to));
  removeAll(
    lookalikes.flatMap(({ id }) => draft.from.get(id) ?? []),
    draft,
  );
}

/** DROP NOT NULL reaches a table's children too, so each of theirs must be looked at again. */
function involveHeirs(column: Column, draft: Draft): void {
  for (const { id } of heirsOf(column, draft.to)) {
    if (draft.from.has(id)) draft.altered.add(id);
  }
}

/** Rows that are copied or moved must not be taken for new or deleted ones. */
function clearPathOfRows(draft: Draft): void {
  const { from, to } = draft;
  const rebuilt = [...draft.removed].flatMap((id) => to.get(id) ?? []);
  const reattached = rebuilt.flatMap((node) => (node.form === "link" && node.bound ? node.parent : []));
  const copied = rebuilt.filter(({ form }) => form === "table").map(({ id }) => id);
  for (const root of new Set([...reattached, ...copied].map((table) => rootOf(table, to)))) {
    for (const table of tablesFrom(root, to)) removeAll(reactionsOn(table, from), draft);
  }
  // Nor does the server detach a partition whose rows a foreign key refers to.
  const holders = reattached.flatMap((table) => [...tablesAbove(table, from), ...tablesFrom(table, from)]);
  for (const table of new Set(holders)) removeAll(foreignKeysTo(table, from), draft);
}

function remove(object: Node, draft: Draft): void {
  const pending = new Set([object]);
  for (const next of pending) {
    if (draft.removed.has(next.id)) continue;
    draft.removed.add(next.id);
    for (const dependant of draft.from.dependantsOf(next.id)) {
      if (!outlives(dependant, next, draft)) pending.add(dependant);
      else if (dependant.form === "column" && next.form !== "column" && next.form !== "routine") {
        retype(dependant, draft);
      }
    }
  }
}

/** What holds data is moved off the dependency that goes, and is not dropped with it. */
function outlives(dependant: Node, dependency: Node, { to }: Draft): boolean {
  const wanted = to.get(dependant.id);
  if (wanted?.form === "extension") return true;
  return wanted?.form === "column" && !wanted.generated && dependant.parent !== dependency.id;
}

function clearTheWay(present: Node, wanted: Node, draft: Draft): void {
  draft.altered.add(present.id);
  if (present.form === "column" && wanted.form === "column") {
    if (fullType(present) !== fullType(wanted)) retype(present, draft);
    if (present.notNull && !wanted.notNull) involveHeirs(wanted, draft);
  }
  if (present.form === "composite" && wanted.form === "composite") {
    const shrinks = lostAttributes(present, wanted).length > 0;
    const isInTheWay = ({ kind, form }: Node) =>
      kind === "typing" || (shrinks && !HOLD_VALUES.includes(form));
    removeAll(draft.from.dependantsOf(present.id).filter(isInTheWay), draft);
  }
  if (present.form === "table" && wanted.form === "table" && present.unlogged !== wanted.unlogged) {
    // A logged table may not refer to an unlogged one, even between two statements.
    removeAll(foreignKeysAround(present.id, draft), draft);
  }
}

const HOLD_VALUES: readonly Node["form"][] = ["column", "domain", "composite"];

function removeAll(objects: readonly Node[], draft: Draft): void {
  for (const object of objects) remove(object, draft);
}

function retype(column: Column, draft: Draft): void {
  const { from, to } = draft;
  const wanted = to.get(column.id);
  if (wanted?.form !== "column") return;
  draft.altered.add(column.id);
  draft.retyped.add(column.id);

  const table = from.get(column.parent);
  if (column.inPartitionKey && table) {
    removeAll([table, ...ancestorsOf(table.id, draft)], draft);
    return;
  }
  const isMild = areAkin(column, wanted, draft);
  const blockers = from.dependantsOf(column.id).filter((node) => !bearsRetyping(node, isMild, draft));
  removeAll(blockers, draft);
  if (table) removeAll(holdersOfRows(table, from), draft);
}

/** The server rebuilds plain indexes and constraints by itself, and skips the work where it can. */
function bearsRetyping(dependant: Node, isMild: boolean, draft: Draft): boolean {
  const wanted = draft.to.get(dependant.id);
  switch (dependant.form) {
    case "index":
    case "constraint":
      // It would give a partition's share of an index a new name.
      if (dependant.attachedTo) return false;
      return isMild || (dependant.kind !== "foreign key" && !mixesTypes(dependant, draft));
    case "default":
      return isMild;
    case "column":
      return wanted?.form === "column" && !wanted.generated;
    default:
      return dependant.kind === "identity" || dependant.kind === "sequence ownership";
  }
}

/** Columns are retyped one at a time, so an expression over two of them would meet an old type and a new. */
function mixesTypes({ kind, dependsOn }: Node, { retyped }: Draft): boolean {
  if (kind === "primary key" || kind === "unique constraint") return false;
  return dependsOn.filter((id) => retyped.has(id)).length > 1;
}

function ancestorsOf(table: string, draft: Draft): Node[] {
  const parents = linksOf(table, draft.from).flatMap(
    ({ ancestor }) => draft.from.get(tableId(ancestor)) ?? [],
  );
  return parents.flatMap((parent) => [parent, ...ancestorsOf(parent.id, draft)]);
}

function foreignKeysAround(table: string, { from }: Draft): Node[] {
  const parts = from.partsOf(table);
  const referring = parts.flatMap(({ id }) => from.dependantsOf(id));
  return [...parts, ...referring].filter(({ kind }) => kind === "foreign key");
}

function isShared(node: Node): boolean {
  if (node.form === "index") return node.attachedTo !== undefined;
  if (node.form === "constraint") return node.attachedTo !== undefined || node.inherited;
  return node.form === "link";
}

/** What a parent and its children have in common goes from all of them or from none. */
function followHierarchy(share: Node, draft: Draft): void {
  const { from, to, removed } = draft;
  if (share.form === "link") {
    removeAll(keysLeftBehind(share, draft), draft);
  } else if (share.form === "constraint" && share.kind === "check") {
    if (formerSources(share, draft).some(({ id }) => removed.has(id))) remove(share, draft);
  } else if ((share.form === "index" || share.form === "constraint") && goesWithParentIndex(share, draft)) {
    const whole = from.get(share.attachedTo);
    if (
      whole &&
      removed.has(`attachment of ${share.id}`) &&
      (to.has(share.parent) || removed.has(whole.id))
    ) {
      removeAll([whole, share], draft);
    }
  }
}

/** A partition that leaves for good would keep a copy of each foreign key of its parents. */
function keysLeftBehind(link: Link, draft: Draft): Node[] {
  const { from, to } = draft;
  if (!link.bound || to.has(link.id) || !to.has(link.parent)) return [];
  const parts = ancestorsOf(link.parent, draft).flatMap(({ id }) => from.partsOf(id));
  return parts.filter(({ kind }) => kind === "foreign key");
}
