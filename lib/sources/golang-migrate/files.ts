import {
  atTop,
  duplicateVersion,
  type FoundFile,
  hasExtension,
  isNumbered,
  readMigrationFile,
} from "../folder";
import { byVersion, canonicalVersion, type Migration } from "../migration";
import type { Collection, Unlisted } from "../source";

const FILE_NAME = /^(\d{1,19})_(.*)\.(up|down)\.(?:p|pg|my)?sql$/is;

export function evidenceIn(files: readonly FoundFile[]): FoundFile | undefined {
  return files.find((file) => partsOf(file)?.isUp);
}

export function read(all: readonly FoundFile[]): Collection {
  const files = atTop(all, "golang-migrate");
  const named = byVersion(files.flatMap((file) => partsOf(file) ?? []));
  const downs = new Map<string, FoundFile>();
  for (const { version, file } of named.filter(({ isUp }) => !isUp)) {
    const twin = downs.get(version);
    if (twin) throw duplicateVersion(version, twin.shownAs, file.shownAs);
    downs.set(version, file);
  }
  const ups = named.filter(({ isUp }) => isUp);
  const migrations = ups.map(({ version, name, file }): Migration => {
    const down = downs.get(version);
    return {
      version,
      name,
      up: readMigrationFile(file),
      down: down && readMigrationFile(down),
      row: { version, dirty: false },
    };
  });
  for (const { version } of ups) downs.delete(version);
  const misnamed = files.filter((file) => isNumbered(file) && hasExtension(file, ".sql") && !partsOf(file));
  return { migrations, unlisted: [...misnamed, ...downs.values()].map(unlisted) };
}

function partsOf(file: FoundFile) {
  const [, digits, name = "", direction] = FILE_NAME.exec(file.fileName.normalize()) ?? [];
  return digits
    ? { version: canonicalVersion(digits), name, isUp: direction?.toLowerCase() === "up", file }
    : undefined;
}

function unlisted({ shownAs }: FoundFile): Unlisted {
  return {
    file: shownAs,
    reason: "is neither a <version>_<name>.up.sql nor the .down.sql of one",
    wayOut: "Rename it, or move it out of the folder.",
  };
}
