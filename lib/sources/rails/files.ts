import { type FoundFile, misnamed, readMigrationFile } from "../folder";
import { byVersion, canonicalVersion, type Migration } from "../migration";

/** An engine's migrations carry its name as a scope: `…_create_blobs.active_storage.rb`. */
const FILE_NAME = /^(\d+)_([a-z0-9_]*)(?:\.[a-z0-9_]+)?\.rb$/;

export function readMigrations(files: readonly FoundFile[]): Migration[] {
  // Rails passes over Ruby files that do not start like a migration, such as a shared helper.
  const candidates = files.filter(({ fileName }) => /^\d.*_/.test(fileName));
  const migrations = candidates.map((found) => {
    const [, version, name = ""] = FILE_NAME.exec(found.fileName) ?? [];
    if (!version) throw misnamed(found, "<version>_<name>.rb, in lower-case letters, digits and _");
    const file = readMigrationFile(found);
    const row = { version: canonicalVersion(version) };
    return { ...row, name, up: file, down: file, row };
  });
  return byVersion(migrations);
}
