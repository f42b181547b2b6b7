import { groupBy } from "@/lib/core/group-by";
import type { Graph } from "@/lib/schema/graph";
import type { ServerVersion } from "@/lib/schema/snapshot";
import { changesStorage, mustRebuild, referenceSystemOf } from "./column";
import { type Column, type ForeignKey, type Index, type MysqlObject, partId, type Table } from "./objects";
import { differsInVisibilityOnly } from "./visibility";

/** The two sides of a migration, and what it takes to get from one to the other. */
export interface Transition {
  readonly from: Graph<MysqlObject>;
  readonly to: Graph<MysqlObject>;
  /** Of the server that runs the statements. */
  readonly flavour: ServerVersion["flavour"];
  /** `from` was read by a user who may not see triggers. */
  readonly hidesTriggers: boolean;
  /** Ids in `from` that are dropped, for good or to be made again. */
  readonly removed: ReadonlySet<string>;
  /** The checks in `to`, by their names in lower case. */
  readonly wantedChecks: ReadonlyMap<string, readonly MysqlObject[]>;
}

type Sides = Omit<Transition, "removed" | "wantedChecks">;

export function isAdded({ id }: MysqlObject, { from, removed }: Transition): boolean {
  return !from.has(id) || removed.has(id);
}

export function decide(sides: Sides): Transition {
  const { from, to } = sides;
  const removed = new Set<string>();
  const checks = to.objects.filter(({ kind }) => kind === "check");
  const wantedChecks = groupBy(checks, ({ bareName }) => [bareName.toLowerCase()]);
  const transition = { ...sides, removed, wantedChecks };
  // Each round depends on those before it: an index on its columns, a foreign key on its indexes.
  for (const form of ["table", "column", "sequence", "program", "check", "index", "foreign key"]) {
    for (const present of from.objects.filter((object) => object.form === form)) {
      const wanted = to.get(present.id);
      if (!wanted || !canStay(present, wanted, transition)) removed.add(present.id);
    }
  }
  return transition;
}

function canStay(present: MysqlObject, wanted: MysqlObject, transition: Transition): boolean {
  if (present.form === "table" || present.form === "sequence") return true;
  if (present.form === "column") return wanted.form === "column" && !mustRebuild(present, wanted);
  if (present.form === "program") return present.kind !== "trigger" || keepsItsTurn(present.id, transition);

  if (!isBuiltAlike(present, wanted)) return false;
  if (present.dependsOn.some((id) => transition.removed.has(id))) return false;
  if (present.form === "index")
    return !isDisplaced(present, transition) && !pinsReferenceSystem(present, transition);
  return present.form === "check" || canKeepKey(present, transition);
}

/** A new trigger fires last, so those that must fire after it are made again too. */
function keepsItsTurn(id: string, { from, to }: Sides): boolean {
  const trigger = to.get(id);
  if (trigger?.form !== "program") return false;
  const peers = to
    .partsOf(trigger.parent ?? "")
    .filter((each) => each.form === "program" && each.moment === trigger.moment);
  const upToIt = peers.slice(0, peers.indexOf(trigger) + 1);
  return upToIt.every((each) => from.get(each.id)?.definition === each.definition);
}

export function indexesOf(table: string, graph: Graph<MysqlObject>): Index[] {
  return graph.partsOf(table).filter((part) => part.form === "index");
}

export function startsWith(index: Index | ForeignKey, columns: readonly string[]): boolean {
  return columns.every((name, position) => index.columns[position]?.toLowerCase() === name.toLowerCase());
}

/**
 * Whether the server may have made this index for a foreign key. Nothing shows that it did, yet it silently
 * drops such an index as soon as another can serve that key, even one that it makes for a new key.
 */
export function mayBeImplicit(index: Index, from: Graph<MysqlObject>): boolean {
  if (!index.definition.startsWith("KEY ")) return false;
  const keys = from.partsOf(index.parent).filter((part) => part.form === "foreign key");
  const isNamedByServer =
    /_ibfk_\d+$/.test(index.bareName) || index.bareName.replace(/_\d+$/, "") === index.columns[0];
  return isNamedByServer || keys.some(({ columns }) => columns.join() === index.columns.join());
}

function isBuiltAlike(present: MysqlObject, wanted: MysqlObject): boolean {
  return present.definition === wanted.definition || differsInVisibilityOnly(present, wanted);
}

function isDisplaced(index: Index, { from, to }: Sides): boolean {
  const isFresh = (wanted: Index) => {
    const present = from.get(wanted.id);
    return !present || !isBuiltAlike(present, wanted);
  };
  const hasRival = indexesOf(index.parent, to).some(
    (other) => isFresh(other) && startsWith(other, index.columns),
  );
  return hasRival && mayBeImplicit(index, from);
}

/** MySQL changes no column's SRID under a spatial index, not even in the statement that drops the index. */
export function pinsReferenceSystem({ dependsOn }: Index, { from, to }: Sides): boolean {
  return dependsOn.some((id) => {
    const [before, after] = [from.get(id), to.get(id)];
    return (
      before?.form === "column" &&
      after?.form === "column" &&
      referenceSystemOf(before) !== referenceSystemOf(after)
    );
  });
}

function canKeepKey(key: ForeignKey, transition: Transition): boolean {
  const ends = [{ table: key.parent, columns: key.columns }, ...(key.references ? [key.references] : [])];
  return ends.every(({ table, columns }) => isUndisturbed(table, columns, transition));
}

function isUndisturbed(id: string, names: readonly string[], { from, to, removed }: Transition): boolean {
  const [present, wanted] = [from.get(id), to.get(id)] as (Table | undefined)[];
  if (!present) return true;
  if (present.options.ENGINE !== wanted?.options.ENGINE) return false;

  const columnsStay = names.every((name) => {
    const column = partId("column", present.bareName, name);
    const [before, after] = [from.get(column), to.get(column)] as (Column | undefined)[];
    return before && after && !changesStorage(before, after);
  });
  const supports = indexesOf(id, from).filter((index) => startsWith(index, names));
  return columnsStay && (supports.length === 0 || supports.some((index) => !removed.has(index.id)));
}
