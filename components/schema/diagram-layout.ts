import { Graph, layout } from "@dagrejs/dagre";
import type { SchemaEntry } from "@/lib/compare/browse-schema";

export const BOX = { width: 184, heading: 28, row: 20 };

/** More boxes than this cannot be taken in, and laying them out takes noticeable time. */
const MOST_BOXES = 40;
const MOST_KEYS = 6;

export interface Box {
  readonly entry: SchemaEntry;
  /** Its primary and foreign key columns. */
  readonly keys: readonly { readonly name: string; readonly isPrimary: boolean }[];
  readonly left: number;
  readonly top: number;
}

export interface Drawing {
  readonly boxes: readonly Box[];
  /** SVG paths, each from a foreign key's table to the one that it points to. */
  readonly lines: readonly { readonly id: string; readonly path: string }[];
  readonly width: number;
  readonly height: number;
  /** How many tables would be drawn if there were room. */
  readonly wanted: number;
}

/** The chosen table with those that a key joins it to, or else the best-connected tables. */
export function draw(entries: readonly SchemaEntry[], chosen: SchemaEntry | undefined): Drawing {
  const tables = entries.filter(({ table, kind }) => table && !kind.endsWith("view"));
  const links = tables.flatMap(({ id, table }) =>
    (table?.references ?? []).map((key) => [id, key.table] as const),
  );
  const relevant = chosen ? links.filter((link) => link.includes(chosen.id)) : links;

  const degrees = new Map<string, number>();
  for (const id of relevant.flat()) degrees.set(id, (degrees.get(id) ?? 0) + 1);
  const wanted = chosen ? entries.filter(({ id }) => id === chosen.id || degrees.has(id)) : tables;
  const byDegree = wanted.toSorted(
    (left, right) => (degrees.get(right.id) ?? 0) - (degrees.get(left.id) ?? 0),
  );
  return { ...place(byDegree.slice(0, MOST_BOXES), relevant), wanted: wanted.length };
}

function place(
  entries: readonly SchemaEntry[],
  links: readonly (readonly [string, string])[],
): Omit<Drawing, "wanted"> {
  const graph = new Graph().setGraph({ rankdir: "RL", nodesep: 16, ranksep: 56, marginx: 16, marginy: 16 });
  const linked = links.filter(
    (link) => link[0] !== link[1] && link.every((id) => entries.some((entry) => entry.id === id)),
  );
  const isLinked = ({ id }: SchemaEntry) => linked.some((link) => link.includes(id));
  for (const entry of entries.filter(isLinked))
    graph.setNode(entry.id, { width: BOX.width, height: heightOf(entry) });
  for (const [from, to] of linked) graph.setEdge(from, to, {});
  if (linked.length > 0) layout(graph);

  const { width = 0, height = 0 } = graph.graph();
  const placed = entries.filter(isLinked).map((entry): Box => {
    const { x, y } = graph.node(entry.id);
    return { entry, keys: keysOf(entry), left: x - BOX.width / 2, top: y - heightOf(entry) / 2 };
  });
  const boxes = [
    ...placed,
    ...inRows(
      entries.filter((entry) => !isLinked(entry)),
      height,
    ),
  ];
  const lines = graph.edges().map((edge) => {
    const points: { x: number; y: number }[] = graph.edge(edge).points;
    return { id: `${edge.v} ${edge.w}`, path: `M${points.map(({ x, y }) => `${x} ${y}`).join("L")}` };
  });
  return {
    boxes,
    lines,
    width: Math.max(width, ...boxes.map(({ left }) => left + BOX.width + 16)),
    height: Math.max(height, ...boxes.map(({ top, entry }) => top + heightOf(entry) + 16)),
  };
}

/** Tables that no key joins to another would otherwise make one long column. */
function inRows(entries: readonly SchemaEntry[], below: number): Box[] {
  const across = 5;
  const rowHeight = Math.max(0, ...entries.map(heightOf)) + 16;
  return entries.map((entry, index) => ({
    entry,
    keys: keysOf(entry),
    left: 16 + (index % across) * (BOX.width + 16),
    top: below + 16 + Math.floor(index / across) * rowHeight,
  }));
}

function keysOf({ table }: SchemaEntry): Box["keys"] {
  const foreign = new Set(table?.references.flatMap(({ columns }) => columns));
  const keys = (table?.columns ?? []).filter(({ name, primaryKey }) => primaryKey || foreign.has(name));
  return keys.slice(0, MOST_KEYS).map(({ name, primaryKey }) => ({ name, isPrimary: primaryKey }));
}

function heightOf(entry: SchemaEntry): number {
  return BOX.heading + BOX.row * keysOf(entry).length + 2;
}
