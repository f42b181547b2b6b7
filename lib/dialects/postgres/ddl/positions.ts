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

/** Makes each new sequence of existing columns go on from their old ones, and from their values. */
export function carryPositions(transition: Transition): Positions {
  const { from, to } = transition;
  const positions: Positions = { save: [], restore: [] };
  for (const fresh of to.objects) {
    if ((fresh.form !== "sequence" && fresh.form !== "identity") || !isAdded(fresh.id, transition)) continue;
    const columns = columnsFedBy(fresh, to).filter(({ id }) => from.has(id));
    const floors = columns.filter(isInteger).map((column) => beyondRows(column, fresh));
    for (const old of new Set(columns.flatMap(({ id }) => feederOf(id, from) ?? []))) {
      // A custom setting outlasts the old sequence, whose name the new one often needs.
      const note = quoteText(`signalbox.position_${positions.save.length + 1}`);
      positions.save.push({ sql: save(old, note), object: old.id });
      floors.unshift(`current_setting(${note})::bigint`);
    }
    if (floors.length > 0) positions.restore.push({ sql: restore(fresh, floors), object: fresh.id });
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

function beyondRows({ bareName, table }: Column, { counter: { increment } }: Sequence | Identity): string {
  const extreme = increment.startsWith("-") ? "min" : "max";
  return `(SELECT ${extreme}(${quoteName(bareName)})::bigint + ${increment} FROM ${table})`;
}

function restore({ sqlName, counter }: Sequence | Identity, floors: readonly string[]): string {
  const furthest = counter.increment.startsWith("-") ? "least" : "greatest";
  const next = `${furthest}(${[counter.start, ...floors].join(", ")})`;
  return `SELECT pg_catalog.setval(${quoteText(sqlName)}, ${next}, false)`;
}
