import { countOf, listOf } from "@/lib/core/words";
import type { Plan } from "@/lib/plans/plan";
import { labelOf } from "@/lib/sources/migration";
import type { Aftermath } from "./run";

export const STILL_BUSY =
  "It is not yet known where things stand: the target cannot be read, or its lock is still held, perhaps by this run's last statement.";

/** Statements are numbered from one within their migration. */
export function describeAftermath(
  { forward }: Plan,
  { next, staying, unknown, debris }: Aftermath,
): string[] {
  const step = next && forward.steps[next.step];
  if (!next || !step) return ["The target shows that all of the plan was applied."];
  const label = labelOf(step);
  const numbered = (indexes: readonly number[]) =>
    `${indexes.length === 1 ? "statement" : "statements"} ${listOf(
      indexes.map((index) => String(index + 1)),
      10,
    )}`;
  const later = forward.steps.length - next.step - 1;

  const sentences = [
    next.step > 0 && `${countOf(next.step, "migration is", "migrations are")} done.`,
    step.statements.some(({ copy }) => copy)
      ? "The rows that were copied stay. Resuming compares them, and copies the rest."
      : staying.length + unknown.length === 0 && `No statement of ${label} stays.`,
    staying.length > 0 &&
      `${label} is half done: ${numbered(staying)} took effect, and the history does not record it${step.ifUndone ? " as done" : ""}.`,
    unknown.length > 0 &&
      (step.code
        ? `${label} ran as code and did not finish. What it sent may stay.`
        : `It is unknown whether ${numbered(unknown)} of ${label} took effect.`),
    ...debris.map(({ name, removal }) => `${name} is left as an invalid index. To remove it: ${removal};`),
    later > 0 &&
      `${countOf(later, "migration was", "migrations were")} ${forward.steps[next.step + 1]?.sharesTransaction ? "not committed either" : "not begun"}.`,
  ];
  return sentences.filter((sentence) => sentence !== false);
}
