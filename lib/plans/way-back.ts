import { summariseChanges } from "@/lib/compare/change-summary";
import { undoingAt } from "@/lib/rehearsal/generate-way-back";
import type { Proof } from "@/lib/rehearsal/proof";
import type { Rehearsal } from "@/lib/rehearsal/rehearse";
import { stepVerdicts } from "@/lib/rehearsal/step-verdicts";
import type { Direction } from "@/lib/sources/migration";
import { generatedBody } from "@/lib/sources/scripts/body";
import type { Survey } from "@/lib/targets/survey";
import type { StepWayBack, Verdict, WayBack } from "./plan";

export function wayBackOf(survey: Survey, direction: Direction, { composition, proof }: Rehearsal): WayBack {
  const { reverse, reverseStop: stop } = proof ?? composition;
  const trip = proof?.roundTrip;
  const differences = trip ? summariseChanges(trip.expected, trip.found) : [];

  let verdict: Verdict = differences.length > 0 ? "differs" : "proven";
  if (!trip) verdict = "unproven";
  if (stop) verdict = reverse.length > 0 ? "partial" : "none";
  return { verdict, stop, differences, steps: proof && stepsOf(survey, direction, proof) };
}

function stepsOf(survey: Survey, direction: Direction, proof: Proof): StepWayBack[] {
  return stepVerdicts(proof).map(({ index, ...judged }, position) => {
    const { version = "", name = "", isMark } = proof.forward[index] ?? {};
    const isFaulty = direction === "up" && (judged.verdict === "none" || judged.verdict === "differs");
    const { isGenerated } = proof.reverse[position] ?? {};
    const undoing = isFaulty && !isGenerated && !isMark ? undoingAt(survey, proof, index) : undefined;
    const offer = undoing && generatedBody(survey.dialect, undoing).statements.map(({ sql }) => sql);
    return { version, name, ...judged, isGenerated, offer };
  });
}
