import type { Project } from "@/lib/config/project";
import type { Selection } from "@/lib/rehearsal/compose";
import type { Step } from "@/lib/sources/step";
import type { Survey } from "@/lib/targets/survey";
import type { FileRequest } from "./plan";
import { selectMarks } from "./select-marks";
import { selectMigrations } from "./select-migrations";
import { selectSeeds } from "./select-seeds";

export function selectFiles(project: Project, survey: Survey, request: FileRequest): Selection {
  if (request.origin === "seeds") return selectSeeds(project, survey);
  if (request.origin === "mark") return selectMarks(survey, request);
  const generates = request.origin === "migrations" && (request.generateRollback || survey.source.lacksDowns);
  return {
    ...selectMigrations(survey, request),
    rows: request.rows,
    generateRollback: generates || undefined,
  };
}

export function stepsOf({
  generated,
  migrations,
  marks,
}: Selection): readonly Pick<Step, "version" | "name" | "isMark">[] {
  return (
    generated?.forward ?? marks?.map(({ version, name }) => ({ version, name, isMark: true })) ?? migrations
  );
}
