import type { Project } from "@/lib/config/project";
import type { ReportProgress } from "@/lib/core/progress";
import type { FileRequest, Plan } from "./plan";
import { draftOrRecall } from "./recent-drafts";
import { stepsOf } from "./select-files";
import { surveyFor } from "./survey-for";

export interface ExportInput {
  readonly target: string;
  readonly request: FileRequest;
  readonly afresh?: boolean;
  readonly report: ReportProgress;
}

/** A plan that nobody will review, made without the store. Undefined when there is nothing to do. */
export async function draftUnstored(project: Project, input: ExportInput): Promise<Plan | undefined> {
  const { request, afresh = false, report } = input;
  const { survey, selection } = await surveyFor(project, input.target, request);
  if (stepsOf(selection).length === 0) return undefined;
  return (await draftOrRecall(project, { survey, selection, afresh, report })).plan;
}
