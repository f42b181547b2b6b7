import { refusal, SignalboxError } from "@/lib/core/errors";
import { countOf, listOf } from "@/lib/core/words";
import type { Debris } from "@/lib/dialects/activity";
import { dialects } from "@/lib/dialects/dialects";
import type { Plan } from "@/lib/plans/plan";
import type { Failure } from "@/lib/rehearsal/executor";
import { placeOf } from "@/lib/rehearsal/failure-place";
import { labelOf } from "@/lib/sources/migration";
import { debrisOf } from "./debris";

export const CANCELLED = "cancelled";

interface Circumstances {
  readonly debris: readonly Debris[];
  readonly cancelledBy?: string;
}

/** Says which statement failed, what stays, what was undone, what is unknown, and what to do. */
export function runFailure(plan: Plan, failed: Failure, { debris, cancelledBy }: Circumstances): Error {
  const { step, stepIndex, error } = failed;
  const { place, excerpt } = placeOf(failed, plan.source.language);
  const outcome = aftermathOf(plan, failed);
  const mayHaveLeft = !step.transaction && dialects[plan.dialect].transactions.mayStopHalfway(sqlOf(failed));

  const lines = [
    cancelledBy
      ? `${cancelledBy} cancelled ${labelOf(step)} on ${plan.target}, at ${place}.`
      : `${labelOf(step)} failed on ${plan.target}, at ${place}: ${error.message}`,
    outcome.state,
    ...(mayHaveLeft ? describeHalfway(debrisOf(debris, sqlOf(failed))) : []),
    ...aroundStep(plan, stepIndex),
  ];
  return new SignalboxError({
    code: cancelledBy ? CANCELLED : "statement_failed",
    kind: "failed",
    message: lines.join("\n"),
    excerpt,
    nextStep: outcome.nextStep,
  });
}

export function cancelledEarly(by: string): SignalboxError {
  return refusal(CANCELLED, `${by} cancelled the run before it began. Nothing was applied.`);
}

function sqlOf({ step, statement }: Failure): string {
  return step.statements[statement]?.sql ?? "";
}

function describeHalfway(debris: readonly Debris[]): string[] {
  if (debris.length === 0) return ["Such a statement can commit a part of its work before it fails."];
  return debris.map(({ name, removal }) => `${name} is left as an invalid index. To remove it: ${removal};`);
}

/** What became of the steps before and after the one that failed. */
export function aroundStep({ forward }: Plan, index: number): string[] {
  const labels = forward.steps.map(labelOf);
  const [before, after] = [labels.slice(0, index), labels.slice(index + 1)];
  const done = `${forward.direction === "up" ? "Applied" : "Undone"} before it`;
  const fate = forward.steps[index]?.sharesTransaction
    ? "In the same transaction, and so with the same fate"
    : done;
  return [
    ...(before.length > 0 ? [`${fate}: ${listOf(before)}.`] : []),
    ...(after.length > 0 ? [`Not begun: ${listOf(after)}.`] : []),
  ];
}

function aftermathOf(
  { target }: Plan,
  { step, statement, kept, rest }: Failure,
): { state: string; nextStep: string } {
  if (step.statements[statement]?.copy) {
    return {
      state: "The rows before it stay.",
      nextStep: `Remove the cause, and go on: signalbox resolve ${target} --resume`,
    };
  }
  const label = labelOf(step);
  const staying = step.statements.slice(0, kept).filter(({ role }) => role === "migration").length;
  const stays =
    staying > 0
      ? `${label} is half done: its first ${countOf(staying, "statement stays", "statements stay")}. `
      : "";
  const byHand = `Remove the cause and go on from that statement, or finish or undo ${label} by hand. See: signalbox resolve ${target}`;

  if (rest === "unknown") {
    return {
      state: `${stays}The connection was lost, so it is unknown whether that statement took effect.`,
      nextStep: `Before you run anything else, see what the target shows: signalbox resolve ${target}`,
    };
  }
  if (rest === "not-all-undone") {
    return {
      state: `${stays}Changes to tables that have no transactions could not be rolled back.`,
      nextStep: byHand,
    };
  }
  const isNoted = step.statements.slice(0, kept).some(({ notesBeginning }) => notesBeginning);
  const recorded = isNoted ? "The history records it as failed." : "The history does not record it.";
  if (stays) return { state: stays + recorded, nextStep: byHand };
  if (isNoted) {
    return {
      state: `No statement of ${label} was completed. ${recorded}`,
      nextStep: `Remove the cause and go on: signalbox resolve ${target} --resume\nOr, before you plan a corrected migration: signalbox resolve ${target} --as undone`,
    };
  }
  return {
    state: step.transaction
      ? `${label} was rolled back, and nothing of it stays.`
      : `No statement of ${label} was completed.`,
    nextStep: `Correct the migration and make a new plan, or remove the cause and go on: signalbox resolve ${target} --resume`,
  };
}
