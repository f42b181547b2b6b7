import { usageError } from "@/lib/core/errors";
import { duplicateVersion, type FoundFile, misnamed, readMigrationFile } from "../folder";
import { byVersion, canonicalVersion, labelOf, type Migration, type MigrationName } from "../migration";

const FILE_NAME = /^(\d{1,64})_(.+?)(\.down)?\.sql$/is;

interface NamedFile extends MigrationName {
  readonly file: FoundFile;
  readonly isDown: boolean;
}

export function readMigrations(files: readonly FoundFile[]): Migration[] {
  const named = files.map(readName);
  const ups = named.filter(({ isDown }) => !isDown);
  const downs = downsByLabel(
    named.filter(({ isDown }) => isDown),
    new Set(ups.map(labelOf)),
  );

  return byVersion(ups).map(({ version, name, file }) => {
    const [up, down] = [readMigrationFile(file), downs.get(labelOf({ version, name }))];
    return {
      version,
      name,
      up,
      down: down && readMigrationFile(down),
      row: { version, name, checksum: up.checksum },
    };
  });
}

function readName(file: FoundFile): NamedFile {
  const [, version, name, down] = FILE_NAME.exec(file.fileName.normalize()) ?? [];
  if (!version || !name) throw misnamed(file, "<version>_<name>.sql, where the version is a number");
  if (/\.up$/i.test(name)) throw misnamed(file, "<version>_<name>.sql, with no .up");
  return { version: canonicalVersion(version), name, file, isDown: Boolean(down) };
}

function downsByLabel(downs: readonly NamedFile[], upLabels: ReadonlySet<string>): Map<string, FoundFile> {
  const found = new Map<string, FoundFile>();
  for (const down of downs) {
    const twin = found.get(labelOf(down));
    if (twin) throw duplicateVersion(down.version, twin.shownAs, down.file.shownAs);
    if (!upLabels.has(labelOf(down))) {
      throw usageError(
        "bad_migration_name",
        `${down.file.shownAs} undoes a migration that is not there.`,
        "Give it the same version and name as the migration that it undoes.",
      );
    }
    found.set(labelOf(down), down.file);
  }
  return found;
}
