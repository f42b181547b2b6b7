import type { Project, Target } from "@/lib/config/project";
import type { Dialect } from "@/lib/dialects/dialect";
import { type NamedSchemaFile, parseSchemaFile, readSqlText } from "./schema-file";
import { type FilePlace, isSchemaRb } from "./side-name";

export async function readSchemaFile(
  project: Project,
  dialect: Dialect,
  place: FilePlace,
  beside?: Target,
): Promise<NamedSchemaFile> {
  if (!isSchemaRb(place)) return parseSchemaFile(dialect, readSqlText(place));
  const { readSchemaRb } = await import("./schema-rb");
  return readSchemaRb(project, dialect, place, beside);
}
