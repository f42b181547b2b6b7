import { sha256 } from "@/lib/core/hash";
import type { SchemaStatement } from "@/lib/schema/change";
import { quoteName } from "../quote";
import { formerSources, holds, linksOf } from "./inheritance";
import { columnId, type Node } from "./objects";
import { rankOf } from "./ranks";
import { orderSteps, type Step, statementsFor } from "./steps";
import { successorOf } from "./table";
import { sharesOf } from "./table-index";
import { isKept, type Transition } from "./transition";
import { BARE, changeTrimmings, resetSettings, trimmingsOf } from "./trimmings";
import { writerOf } from "./writers";

export interface Teardown {
  /** Before anything is built. */
  readonly first: SchemaStatement[];
  /** After everything is built: tables whose rows were copied, and types whose values were converted. */
  readonly last: SchemaStatement[];
}

export function tearDown(transition: Transition): Teardown {
  const { from, removed } = transition;
  const doomed = from.objects.filter(({ id }) => removed.has(id));
  const lingering = findLingering(doomed, transition);
  const early = doomed.filter((node) => !lingering.has(node));
  const wantedNames = new Set(lingering.size > 0 ? transition.to.objects.map(({ sqlName }) => sqlName) : []);
  const isInTheWay = (node: Node) =>
    !node.parent && node.form !== "extension" && wantedNames.has(node.sqlName);

  const dropEarly = inOrder(early, transition).flatMap(({ node }) => drop(node, node, transition));
  const dropLate = inOrder([...lingering], transition).flatMap(({ node }) =>
    drop(node, isInTheWay(node) ? setAside(node) : node, transition),
  );
  const renames = [...lingering].filter(isInTheWay).toReversed().flatMap(moveAside);
  return { first: [...dropEarly, ...renames], last: dropLate };
}

function moveAside(node: Node): SchemaStatement[] {
  const { bareName } = setAside(node);
  const companions = (node.form === "plain" && node.companions) || [];
  const renames = [node, ...companions].map(({ keyword, sqlName }, position) => {
    const name = position === 0 ? bareName : `${bareName}_${position}`;
    return `ALTER ${keyword} ${sqlName} RENAME TO ${quoteName(name)}`;
  });
  return statementsFor(node, renames);
}

/** The object under the name that it has while its successor is built. */
export function setAside<Item extends Node>(object: Item): Item {
  // Names are cut at 63 bytes, and a character may take four.
  const stem =
    Buffer.byteLength(object.bareName) > 50 ? [...object.bareName].slice(0, 12).join("") : object.bareName;
  const bareName = `${stem}_old_${sha256(object.id).slice(0, 6)}`;
  const sqlName = object.sqlName.replace(`.${quoteName(object.bareName)}`, () => `.${quoteName(bareName)}`);
  return { ...object, bareName, sqlName };
}

/** The dropped objects that data still rests on until the new objects are there. */
function findLingering(doomed: readonly Node[], transition: Transition): Set<Node> {
  const { from, removed } = transition;
  const isStillNeeded = (node: Node) =>
    (node.form === "table" && successorOf(node, transition) !== undefined) ||
    from.dependantsOf(node.id).some(({ id }) => isKept(id, transition));

  const lingering = new Set(doomed.filter(isStillNeeded));
  for (const node of lingering) {
    const parts = node.form === "table" ? from.partsOf(node.id) : [];
    const held = parts.filter(
      (part) => part.form === "column" || (part.form === "link" && holds(part, transition)),
    );
    for (const next of [...held, ...from.dependenciesOf(node)]) {
      if (removed.has(next.id)) lingering.add(next);
    }
  }
  return lingering;
}

function inOrder(nodes: readonly Node[], transition: Transition): Step[] {
  const { from } = transition;
  const members = new Set(nodes);
  return orderSteps(nodes.toReversed(), {
    hostOf: (node) => hostOf(node, members, transition),
    rankOf: (node) => -rankOf(node),
    prerequisitesOf(node) {
      const dependants = from.dependantsOf(node.id);
      if (node.kind === "foreign key") return dependants;
      if (node.form !== "column" && node.form !== "constraint" && node.form !== "index") return dependants;
      // What a table shares with its parent can be dropped only once the parent has let go of it.
      const links = linksOf(node.parent, from).filter((link) => !holds(link, transition));
      const sources = node.form === "index" ? [] : formerSources(node, transition);
      const outliving = sources.filter(({ parent }) => isKept(parent, transition));
      // An index takes its shares with it, so what rests on those must have gone.
      return [...dependants, ...links, ...outliving, ...sharesOf(node, from)];
    },
  });
}

/** The dropped table, view, domain or column that takes this node with it. */
function hostOf(node: Node, dropped: ReadonlySet<Node>, transition: Transition): Node | undefined {
  const { from } = transition;
  if (node.form === "link" && !holds(node, transition)) return undefined;
  if (node.kind === "sequence ownership") {
    // A sequence that stays must be disowned first. One that goes needs no statement for that.
    const sequence = from.get(node.dependsOn[0]);
    return sequence && dropped.has(sequence)
      ? (hostOf(sequence, dropped, transition) ?? sequence)
      : undefined;
  }
  const host = [from.get(node.parent), columnOf(node, transition)].find((each) => each && dropped.has(each));
  if (!host || node.form === "column" || node.form === "link" || node.kind === "attachment") return host;

  // A part that leads to another dropped table may lead back here too, as mutual foreign keys do.
  const outside = from
    .dependenciesOf(node)
    .filter(({ id, parent }) => id !== node.parent && parent !== node.parent);
  const isDroppedRelation = (each: Node) =>
    ["table", "view", "column"].includes(each.form) && dropped.has(each);
  return from.reaches(outside, isDroppedRelation) ? undefined : host;
}

function columnOf(node: Node, { from }: Transition): Node | undefined {
  if (node.form === "default") return from.get(node.of);
  if (node.form === "identity") return from.get(columnId(`${node.table}.${quoteName(node.column)}`));
  return node.form === "sequence" && node.ownedBy ? from.get(columnId(node.ownedBy)) : undefined;
}

function drop(node: Node, named: Node, transition: Transition): SchemaStatement[] {
  return statementsFor(node, [...leaveNoTrace(node, transition), ...writerOf(node).drop(named, transition)]);
}

function leaveNoTrace(node: Node, transition: Transition): string[] {
  if (node.form === "column note" && transition.to.has(node.parent)) {
    const had = trimmingsOf(node, {});
    return [...resetSettings(node, had, BARE), ...changeTrimmings(node, had, BARE)];
  }
  // A table whose replica identity is a dropped index is left with none at all.
  const settings = node.settings?.filter(({ key, onTable }) => onTable && key === "replica identity");
  return resetSettings(node, { settings }, BARE);
}
