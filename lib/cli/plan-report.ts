import type { Plan, PlanRequest } from "@/lib/plans/plan";
import {
  allNotes,
  describeHazard,
  describeRehearsal,
  describeScript,
  describeTarget,
  describeTool,
  describeWayBack,
} from "@/lib/plans/plan-words";
import { labelOf } from "@/lib/sources/migration";
import { print, printJson } from "./output";

const LISTED = 15;

export function describePlan(plan: Plan): string {
  const { steps, hazards } = plan.forward;
  const listed = steps.length > 1 ? steps.slice(0, LISTED).map((step) => `  ${labelOf(step)}`) : [];
  return [
    `${describeScript(plan.forward)} on ${describeTarget(plan)}`,
    ...listed,
    ...steps.flatMap(({ statements }) =>
      statements.filter(({ copy }) => copy).map(({ sql }) => sql.replace(/^-- /gm, "  ")),
    ),
    ...(steps.length > LISTED ? [`  and ${steps.length - LISTED} more`] : []),
    [describeRehearsal(plan), describeTool(plan)].filter(Boolean).join(" "),
    `Way back: ${describeWayBack(plan)}`,
    ...hazards.map((hazard) => `Hazard: ${describeHazard(hazard)}`),
    ...allNotes(plan).map((note) => `Note: ${note}`),
  ].join("\n");
}

export function reportNothingToDo(target: string, request: PlanRequest, json: boolean | undefined): void {
  if (json) printJson({ target, migrations: [] });
  else
    print(
      `${target} has ${request.origin === "rollback" ? "no applied migration to undo" : "nothing to apply"}. Nothing was written or changed.`,
    );
}
