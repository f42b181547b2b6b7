import type { Project } from "@/lib/config/project";
import type { Selection } from "@/lib/rehearsal/compose";
import type { MigrationName } from "@/lib/sources/migration";
import type { Survey } from "@/lib/targets/survey";
import type { FileRequest } from "./plan";
import { selectMigrations } from "./select-migrations";
import { selectSeeds } from "./select-seeds";

export function selectFiles(project: Project, survey: Survey, request: FileRequest): Selection {
  if (request.origin === "seeds") return selectSeeds(project, survey);
  const generateRollback = (request.origin === "migrations" && request.generateRollback) || undefined;
  return { ...selectMigrations(survey, request), rows: request.rows, generateRollback };
}

export function stepsOf({ generated, migrations }: Selection): readonly MigrationName[] {
  return generated?.forward ?? migrations;
}
