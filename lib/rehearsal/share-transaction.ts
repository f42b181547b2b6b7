import { listOf, oneLine } from "@/lib/core/words";
import { labelOf } from "@/lib/sources/migration";
import type { Composition } from "@/lib/sources/source";
import type { Survey } from "@/lib/targets/survey";
import type { Failure } from "./executor";

/** For a tool that runs all pending migrations in one transaction. Undefined where that cannot be had. */
export function sharingTransaction(
  { source, target }: Survey,
  composition: Composition,
): Composition | undefined {
  const { forward } = composition;
  // The store is told of each step as it ends, and could not take that back.
  const canShare =
    forward.every(({ transaction, isMark }) => transaction && !isMark) && !target.isHistoryKept;
  if (!source.sharesTransaction || forward.length < 2 || !canShare) return undefined;
  return {
    ...composition,
    forward: forward.map((step, index) => (index > 0 ? { ...step, sharesTransaction: true } : step)),
    notes: [
      ...composition.notes,
      `The migrations run in one transaction, as with ${source.title}, so each lock is held until the last has ended.`,
    ],
  };
}

/** Says why they do not share one, where the tool would have them share it. */
export function notSharing({ source }: Survey, composition: Composition, failure?: Failure): Composition {
  const { forward, notes } = composition;
  const alone = forward.filter(({ transaction }) => !transaction).map(labelOf);
  if (
    !source.sharesTransaction ||
    forward.length < 2 ||
    forward[0]?.isMark ||
    alone.length === forward.length
  )
    return composition;
  const failed = failure && `, where ${labelOf(failure.step)} fails (${oneLine(failure.error.message)})`;
  const cause = failed ?? (alone.length > 0 ? `, which ${listOf(alone)} cannot be a part of` : "");
  return {
    ...composition,
    notes: [
      ...notes,
      `Each migration is committed on its own. ${source.title} would run them in one transaction${cause}.`,
    ],
  };
}
