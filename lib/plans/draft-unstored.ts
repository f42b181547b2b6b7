import { findTarget } from "@/lib/config/find-target";
import type { Project } from "@/lib/config/project";
import type { ReportProgress } from "@/lib/core/progress";
import { surveyTarget } from "@/lib/targets/survey";
import { draftPlan } from "./draft-plan";
import type { MigrationRequest, Plan } from "./plan";
import { selectMigrations } from "./select-migrations";

export interface ExportInput {
  readonly target: string;
  readonly request: MigrationRequest;
  readonly report: ReportProgress;
}

/** A plan that nobody will review, made without the store. Undefined when there is nothing to do. */
export async function draftUnstored(project: Project, input: ExportInput): Promise<Plan | undefined> {
  const survey = await surveyTarget(project, findTarget(project, input.target));
  const selection = selectMigrations(survey, input.request);
  if (selection.migrations.length === 0) return undefined;
  return (await draftPlan(project, survey, selection, input.report)).plan;
}
