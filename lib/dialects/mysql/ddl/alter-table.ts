import { quoteName } from "../quote";
import { dropCheck, yieldsItsName } from "./check";
import { columnsToMove, declareColumn, mayBeMisprinted } from "./column";
import { checkFit, detourThroughText } from "./fit";
import type { Check, Column, Index, Table } from "./objects";
import type { Step } from "./step";
import { columnsOf, defaultCollation, optionChanges } from "./table";
import { timestampNeeds } from "./timestamps";
import { isAdded, pinsReferenceSystem, type Transition } from "./transition";
import { differsInVisibilityOnly, setVisibility } from "./visibility";
import { asEmpty, fillColumns, isFilledLater } from "./volatile-default";

/** Engines that discard rows, or show those of other tables. */
const KEEPS_NO_ROWS = /^(?:BLACKHOLE|MRG_MyISAM|FEDERATED|SPIDER|CONNECT|SPHINX|OQGRAPH)$/i;

/**
 * One ALTER TABLE for all but the foreign keys, so that the table is rewritten once. What the server refuses to do
 * in that statement comes before or after it.
 */
export function alterTable(from: Table, to: Table, transition: Transition): Step[] {
  const [present, wanted] = [columnsOf(from, transition.from), columnsOf(to, transition.to)];
  const leaving = keysOf(from, transition.from).filter(({ id }) => transition.removed.has(id));
  const leavingFirst = leaving.filter((key) => key.form === "index" && pinsReferenceSystem(key, transition));
  const changes = [
    ...leaving.flatMap((key) => (leavingFirst.includes(key) ? [] : dropKey(key, transition))),
    ...present.flatMap(({ id, bareName }) =>
      transition.removed.has(id) ? `DROP COLUMN ${quoteName(bareName)}` : [],
    ),
    ...columnChanges(present, wanted, to, transition),
    ...keysOf(to, transition.to).flatMap((key) => addOrAlterKey(key, transition)),
    ...tableChanges(from, to),
  ];
  const partitioning = repartition(from, to, changes.length === 0);
  if (changes.length === 0 && !partitioning) return [];

  const body = [changes.join(",\n  "), partitioning].filter(Boolean).join("\n  ");
  const lost = [...lossesOf(from, to, present, transition), ...misprintsIn(wanted, changes, to)];
  const alter: Step = {
    sql: `ALTER TABLE ${quoteName(to.bareName)}${body.includes("\n") ? "\n  " : " "}${body}`,
    object: to.id,
    needs: { ...timestampNeeds(wanted), ...(from.versioned && { system_versioning_alter_history: "KEEP" }) },
    ...(lost.length > 0 && { destroys: lost.join(", and ") }),
  };
  const converted = wanted.flatMap((column) => {
    const before = transition.from.get(column.id);
    return before?.form === "column" && !isAdded(column, transition) ? [[before, column] as const] : [];
  });
  const guards = converted.flatMap((pair) => checkFit(from, ...pair));
  const preparations = [
    ...leavingFirst.flatMap((key) => dropKey(key, transition)),
    ...converted.flatMap((pair) => detourThroughText(...pair) ?? []),
  ];
  const prepare = {
    sql: `ALTER TABLE ${quoteName(to.bareName)} ${preparations.join(", ")}`,
    object: to.id,
    needs: alter.needs,
  };
  return [
    ...guards,
    ...(preparations.length > 0 ? [prepare] : []),
    alter,
    ...fillColumns(to, wanted, transition),
  ];
}

function keysOf(table: Table, graph: Transition["from"]): (Index | Check)[] {
  return graph.partsOf(table.id).filter((part) => part.form === "index" || part.form === "check");
}

function dropKey(key: Index | Check, transition: Transition): string[] {
  const name = quoteName(key.bareName);
  if (key.form === "index") return [key.kind === "primary key" ? "DROP PRIMARY KEY" : `DROP INDEX ${name}`];
  if (key.kind === "period")
    return [`DROP PERIOD FOR ${key.bareName === "SYSTEM_TIME" ? key.bareName : name}`];
  return yieldsItsName(key, transition) ? [] : [dropCheck(key, transition)];
}

function addOrAlterKey(key: Index | Check, transition: Transition): string[] {
  const present = transition.from.get(key.id);
  if (!present || isAdded(key, transition)) return [`ADD ${key.definition}`];
  return key.form === "index" && differsInVisibilityOnly(present, key) ? [setVisibility(key)] : [];
}

function columnChanges(
  present: readonly Column[],
  wanted: readonly Column[],
  table: Table,
  transition: Transition,
): string[] {
  const staying = present.filter(({ id }) => !transition.removed.has(id));
  const moving = columnsToMove(staying, wanted);
  const lastOld = wanted.findLastIndex((column) => !isAdded(column, transition));

  return wanted.flatMap((column, position) => {
    const previous = wanted[position - 1];
    const place = previous ? ` AFTER ${quoteName(previous.bareName)}` : " FIRST";
    const clause = declareColumn(
      isFilledLater(column, transition) ? asEmpty(column) : column,
      table.collation,
    );
    const before = transition.from.get(column.id);
    if (!before || isAdded(column, transition)) {
      return `ADD COLUMN ${clause}${position < lastOld || moving.size > 0 ? place : ""}`;
    }
    if (before.definition === column.definition && !moving.has(column.id)) return [];
    const verb =
      before.bareName === column.bareName ? "MODIFY COLUMN" : `CHANGE COLUMN ${quoteName(before.bareName)}`;
    return `${verb} ${clause}${moving.has(column.id) ? place : ""}`;
  });
}

function tableChanges(from: Table, to: Table): string[] {
  const changes = optionChanges(from.options, to.options);
  if (from.collation.name !== to.collation.name) changes.push(defaultCollation(to));
  if (from.versioned !== to.versioned) changes.push(`${to.versioned ? "ADD" : "DROP"} SYSTEM VERSIONING`);
  return changes;
}

/** Never DROP PARTITION, which deletes rows. Partitioning afresh moves each row, or fails if it has no place. */
function repartition(
  { partitioning: from }: Table,
  { partitioning: to }: Table,
  isAlone: boolean,
): string | undefined {
  if (from === to) return undefined;
  if (!to) return "REMOVE PARTITIONING";
  const stem = `${from?.slice(0, -1)},\n `;
  const onlyGrows =
    isAlone && /^PARTITION BY (RANGE|LIST)/.test(to) && to.startsWith(stem) && !/ DEFAULT\b/.test(stem);
  return onlyGrows ? `ADD PARTITION (${to.slice(stem.length)}` : to;
}

function lossesOf(from: Table, to: Table, present: readonly Column[], transition: Transition): string[] {
  const isLost = ({ id, generated }: Column) => {
    const wanted = transition.to.get(id);
    const willBeComputed = wanted?.form === "column" && wanted.generated !== undefined;
    if (generated) return wanted !== undefined && !willBeComputed && transition.removed.has(id);
    return !wanted || willBeComputed;
  };
  const names = present.filter(isLost).map(({ name }) => name);
  const losses = names.length > 0 ? [`all values of ${names.join(", ")}`] : [];
  if (from.versioned && !to.versioned) losses.push(`the history of ${from.name}`);
  const { ENGINE: engine = "" } = to.options;
  if (engine !== from.options.ENGINE && KEEPS_NO_ROWS.test(engine)) losses.push(`all rows of ${from.name}`);
  return losses;
}

/** A column is restated whole, so whatever the catalog misprints in it is written as printed. */
function misprintsIn(columns: readonly Column[], changes: readonly string[], table: Table): string[] {
  const isRestated = (column: Column) =>
    changes.some(
      (change) => !change.startsWith("ADD ") && change.includes(declareColumn(column, table.collation)),
    );
  return columns
    .filter((column) => mayBeMisprinted(column) && isRestated(column))
    .map(({ name }) => `any emoji that a ? stands for in the definition of ${name}`);
}
