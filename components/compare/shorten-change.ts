import type { ChangeSummary } from "@/lib/compare/change-summary";
import { countOf } from "@/lib/core/words";

const LONGEST = 20_000;
const LEAD_IN = 500;

/** For a change in a file, which can be larger than a browser can take: the stretch where the sides first differ. */
export function shortenChange(change: ChangeSummary): ChangeSummary {
  const { before = "", after = "" } = change;
  if (Math.max(before.length, after.length) <= LONGEST) return change;
  const from = Math.max(0, firstDifference(before, after) - LEAD_IN);
  return {
    ...change,
    before: change.before && stretchOf(before, from),
    after: change.after && stretchOf(after, from),
  };
}

function firstDifference(left: string, right: string): number {
  let at = 0;
  while (at < left.length && left[at] === right[at]) at++;
  return at;
}

function stretchOf(text: string, from: number): string {
  const leftOut = (count: number) => (count > 0 ? [`⟨${countOf(count, "character")} not shown⟩`] : []);
  const to = from + LONGEST;
  return [...leftOut(from), text.slice(from, to), ...leftOut(text.length - to)].join("\n");
}
