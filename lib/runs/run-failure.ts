import { SignalboxError } from "@/lib/core/errors";
import { countOf, listOf } from "@/lib/core/words";
import { dialects } from "@/lib/dialects/dialects";
import type { Plan } from "@/lib/plans/plan";
import type { Failure } from "@/lib/rehearsal/executor";
import { placeOf } from "@/lib/rehearsal/failure-place";
import { labelOf } from "@/lib/sources/migration";

/** Says which statement failed, what stays, what was undone, what is unknown, and what to do. */
export function runFailure(plan: Plan, failed: Failure): Error {
  const { step, stepIndex, error } = failed;
  const { place, excerpt } = placeOf(failed, plan.source.language);
  const outcome = aftermathOf(plan, failed);

  const lines = [
    `${labelOf(step)} failed on ${plan.target}, at ${place}: ${error.message}`,
    outcome.state,
    dialects[plan.dialect].transactions.debrisOf(step.statements[failed.statement]?.sql ?? ""),
    ...aroundStep(plan, stepIndex),
  ];
  const message = lines.filter(Boolean).join("\n");
  return new SignalboxError({
    code: "statement_failed",
    kind: "failed",
    message,
    excerpt,
    nextStep: outcome.nextStep,
  });
}

/** What became of the steps before and after the one that failed. */
export function aroundStep({ forward }: Plan, index: number): string[] {
  const labels = forward.steps.map(labelOf);
  const [before, after] = [labels.slice(0, index), labels.slice(index + 1)];
  return [
    ...(before.length > 0
      ? [`${forward.direction === "up" ? "Applied" : "Undone"} before it: ${listOf(before)}.`]
      : []),
    ...(after.length > 0 ? [`Not begun: ${listOf(after)}.`] : []),
  ];
}

function aftermathOf({ target }: Plan, { step, kept, rest }: Failure): { state: string; nextStep: string } {
  const label = labelOf(step);
  const staying = step.statements.slice(0, kept).filter(({ role }) => role === "migration").length;
  const stays =
    staying > 0
      ? `${label} is half done: its first ${countOf(staying, "statement stays", "statements stay")}. `
      : "";
  const byHand = `Undo by hand what stays of ${label}, or take those statements out of it. Then make a new plan.`;

  if (rest === "unknown") {
    return {
      state: `${stays}The connection was lost, so it is unknown whether that statement took effect.`,
      nextStep: `Look at the schema and at \`signalbox status ${target}\` before you run anything else.`,
    };
  }
  if (rest === "not-all-undone") {
    return {
      state: `${stays}Changes to tables that have no transactions could not be rolled back.`,
      nextStep: byHand,
    };
  }
  if (stays) return { state: `${stays}The history does not record it.`, nextStep: byHand };
  return {
    state: step.transaction
      ? `${label} was rolled back, and nothing of it stays.`
      : `No statement of ${label} was completed.`,
    nextStep: "Remove the cause or correct the migration, then make a new plan.",
  };
}
