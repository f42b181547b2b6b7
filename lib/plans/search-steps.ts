import { labelOf } from "@/lib/sources/migration";
import type { Step } from "@/lib/sources/step";
import type { Script } from "./plan";

export interface StepFilter {
  /** Found in a migration's name or in its SQL, whatever the case. */
  readonly text: string;
  readonly onlyHazards: boolean;
}

export function searchSteps({ steps, hazards }: Script, { text, onlyHazards }: StepFilter): Step[] {
  const wanted = text.trim().toLowerCase();
  const hazardous = new Set(hazards.map(({ version }) => version));
  const mentions = (step: Step) => {
    const own = step.statements
      .filter(({ role }) => role === "migration")
      .flatMap(({ sql, input = "" }) => [sql, input]);
    return [labelOf(step), ...own].some((each) => each.toLowerCase().includes(wanted));
  };
  return steps.filter((step) => (!onlyHazards || hazardous.has(step.version)) && mentions(step));
}
