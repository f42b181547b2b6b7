/** All that a link to the Compare screen says. */
export interface CompareView {
  readonly from: string;
  readonly to: string;
  readonly ignoreOwners: boolean;
  readonly ignoreGrants: boolean;
  readonly ignore: string;
  /** A hash of the two schemas. The positions below mean nothing for any others. */
  readonly seen?: string;
  /** Positions among the changes, as `toRanges` writes them. Without it, all are chosen. */
  readonly pick?: string;
  /** Positions among the possible renames. */
  readonly rename?: string;
}

/** `0-3_7`, so that a link stays short with thousands of changes. */
export function toRanges(positions: Iterable<number>): string {
  const ranges: [first: number, last: number][] = [];
  for (const position of [...positions].sort((left, right) => left - right)) {
    const open = ranges.at(-1);
    if (open?.[1] === position - 1) open[1] = position;
    else ranges.push([position, position]);
  }
  return ranges.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join("_") || "none";
}

export function inRanges<Item>(items: readonly Item[], written: string): Item[] {
  const ranges = [...written.matchAll(/(\d+)(?:-(\d+))?/g)];
  const named = ranges.flatMap(([, first, last = first]) => items.slice(Number(first), Number(last) + 1));
  return [...new Set(named)];
}
