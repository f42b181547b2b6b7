import { findTarget } from "@/lib/config/find-target";
import type { Project } from "@/lib/config/project";
import type { ReportProgress } from "@/lib/core/progress";
import { draftPlan } from "@/lib/plans/draft-plan";
import type { MigrationRequest, Plan } from "@/lib/plans/plan";
import { selectMigrations } from "@/lib/plans/select-migrations";
import { surveyTarget } from "@/lib/targets/survey";
import { renderBundle } from "./render-bundle";
import { writeBundle } from "./write-bundle";

export interface ExportInput {
  readonly target: string;
  readonly request: MigrationRequest;
  readonly folder: string;
  readonly report: ReportProgress;
}

/** Writes a bundle that nobody has approved, without the store. Undefined when there is nothing to do. */
export async function exportBundle(project: Project, input: ExportInput): Promise<Plan | undefined> {
  const survey = await surveyTarget(project, findTarget(project, input.target));
  const selection = selectMigrations(survey, input.request);
  if (selection.migrations.length === 0) return undefined;

  const plan = await draftPlan(project, survey, selection, input.report);
  writeBundle(input.folder, renderBundle(plan, []));
  return plan;
}
