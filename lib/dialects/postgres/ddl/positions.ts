import type { SchemaStatement } from "@/lib/schema/change";
import type { Graph } from "@/lib/schema/graph";
import { quoteName, quoteText } from "../quote";
import { isInteger } from "./conversion";
import type { Column, Identity, Node, Sequence } from "./objects";
import { isAdded, type Transition } from "./transition";

export interface Positions {
  /** Notes where the old sequences stand, before they are dropped. */
  readonly save: SchemaStatement[];
  readonly restore: SchemaStatement[];
}

/** Makes each new sequence of an existing column go on from the old one, and from the column's values. */
export function carryPositions(transition: Transition): Positions {
  const { from, to } = transition;
  const positions: Positions = { save: [], restore: [] };
  for (const fresh of to.objects) {
    if ((fresh.form !== "sequence" && fresh.form !== "identity") || !isAdded(fresh.id, transition)) continue;
    const column = columnsFedBy(fresh, to).find(({ id }) => from.has(id));
    if (!column) continue;

    const old = feederOf(column.id, from);
    // A custom setting outlasts the old sequence, whose name the new one often needs.
    const note = quoteText(`signalbox.position_${positions.save.length + 1}`);
    if (old) positions.save.push({ sql: save(old, note), object: old.id });
    if (old || isInteger(column)) {
      positions.restore.push({ sql: restore(fresh, column, old && note), object: fresh.id });
    }
  }
  return positions;
}

function columnsFedBy(feeder: Sequence | Identity, graph: Graph<Node>): Column[] {
  const users = feeder.form === "identity" ? [feeder] : graph.dependantsOf(feeder.id);
  const feeds = users.filter(({ form }) => form === "identity" || form === "default");
  return feeds.flatMap((feed) => graph.dependenciesOf(feed)).filter((node) => node.form === "column");
}

function feederOf(column: string, graph: Graph<Node>): Sequence | Identity | undefined {
  const candidates = graph
    .dependantsOf(column)
    .flatMap((node) => (node.form === "default" ? graph.dependenciesOf(node) : [node]));
  return candidates.find((node) => node.form === "sequence" || node.form === "identity");
}

function save({ sqlName, counter }: Sequence | Identity, note: string): string {
  const next = `CASE WHEN is_called THEN last_value + ${counter.increment} ELSE last_value END`;
  return `SELECT pg_catalog.set_config(${note}, (${next})::text, false) FROM ${sqlName}`;
}

function restore(
  { sqlName, counter }: Sequence | Identity,
  column: Column,
  note: string | undefined,
): string {
  const [furthest, extreme] = counter.increment.startsWith("-") ? ["least", "min"] : ["greatest", "max"];
  const beyondRows = `(SELECT ${extreme}(${quoteName(column.bareName)})::bigint + ${counter.increment} FROM ${column.table})`;
  const candidates = [
    counter.start,
    note && `current_setting(${note})::bigint`,
    isInteger(column) && beyondRows,
  ];
  const next = `${furthest}(${candidates.filter(Boolean).join(", ")})`;
  return `SELECT pg_catalog.setval(${quoteText(sqlName)}, ${next}, false)`;
}
