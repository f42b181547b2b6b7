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
import { describeChange } from "./comparison-report";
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
    ...describeUnlikeBuild(plan),
    [describeRehearsal(plan), describeTool(plan)].filter(Boolean).join(" "),
    // A stored plan is taken again as it is, even when the obstacle has gone.
    ...(plan.rehearsal.rehearsed ? [] : ["If that has changed, use --fresh to rehearse again."]),
    `Way back: ${describeWayBack(plan)}`,
    ...hazards.map((hazard) => `Hazard: ${describeHazard(hazard)}`),
    ...allNotes(plan).map((note) => `Note: ${note}`),
  ].join("\n");
}

function describeUnlikeBuild({ unlikeBuild = [], target }: Plan): string[] {
  if (unlikeBuild.length === 0) return [];
  return [
    `Against what the migrations build, ${target} has (+) or lacks (-):`,
    ...unlikeBuild.flatMap(describeChange),
  ];
}

const NOTHING: Partial<Record<PlanRequest["origin"], string>> = {
  rollback: "no applied migration to undo",
  mark: "nothing to mark",
};

export function reportNothingToDo(target: string, { origin }: PlanRequest, json: boolean | undefined): void {
  if (json) printJson({ target, migrations: [] });
  else print(`${target} has ${NOTHING[origin] ?? "nothing to apply"}. Nothing was written or changed.`);
}
