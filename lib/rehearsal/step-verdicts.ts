import { type Change, subjectOf } from "@/lib/schema/change";
import { compareSnapshots } from "@/lib/schema/compare";
import type { Proof } from "./proof";

export interface StepVerdict {
  /** Its index on the way there. */
  readonly index: number;
  readonly verdict: "proven" | "differs" | "none" | "unproven";
  /** The names of what did not come back as it was. */
  readonly differing: readonly string[];
  /** The schema was not read around it, so the verdict is on it and its neighbours together. */
  readonly isShared: boolean;
}

/** Of each step's own way back, from the last step to the first. */
export function stepVerdicts({ forward, reverse, there, back }: Proof): StepVerdict[] {
  const verdicts: StepVerdict[] = [];
  const undoneFrom = forward.length - reverse.length;
  let waiting: number[] = [];
  let inherited = new Set<string>();
  for (let index = forward.length - 1; index >= undoneFrom; index--) {
    waiting.push(index);
    const [expected, found] = [there.get(index), back.get(index)];
    if (!expected || !found) continue;
    // What a later migration's way back left behind is no fault of this one.
    const changes = compareSnapshots(expected, found);
    const differing = changes
      .filter((change) => !inherited.has(keyOf(change)))
      .map((change) => subjectOf(change).name);
    const verdict = differing.length > 0 ? "differs" : "proven";
    verdicts.push(
      ...waiting.map((each) => ({ index: each, verdict, differing, isShared: waiting.length > 1 }) as const),
    );
    inherited = new Set(changes.map(keyOf));
    waiting = [];
  }
  const unjudged = (index: number, verdict: StepVerdict["verdict"]) => ({
    index,
    verdict,
    differing: [],
    isShared: false,
  });
  const unreached = forward
    .slice(0, undoneFrom)
    .map((_, index) => unjudged(index, index === undoneFrom - 1 ? "none" : "unproven"));
  return [...verdicts, ...waiting.map((index) => unjudged(index, "unproven")), ...unreached.reverse()];
}

function keyOf(change: Change): string {
  return `${change.action} ${subjectOf(change).id}`;
}
