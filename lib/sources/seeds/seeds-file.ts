import type { Database } from "@/lib/config/project";
import { usageError } from "@/lib/core/errors";
import { readMigrationFile, showPath } from "../folder";
import type { MigrationFile } from "../migration";

export function readSeedsFile(root: string, { name, seedsFile: path }: Database): MigrationFile {
  if (!path) {
    throw usageError(
      "no_seeds",
      `${name} has no seeds.`,
      `Name their file in signalbox.yml, as databases.${name}.seeds.`,
    );
  }
  const shownAs = showPath(root, path);
  if (!/\.(?:sql|ya?ml|rb)$/i.test(path)) {
    throw usageError(
      "bad_seeds",
      `${shownAs} is not named .sql, .yml or .rb, so it is not known how to read it.`,
    );
  }
  return readMigrationFile({ path, shownAs });
}
