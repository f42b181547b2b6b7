import { atTop, type FoundFile, hasExtension, isNumbered, readMigrationFile } from "../folder";
import { byVersion, canonicalVersion, type Migration } from "../migration";
import { fileWithMarker } from "../scripts/marked-files";
import type { Collection } from "../source";
import { ANNOTATION } from "./annotations";

const FILE_NAME = /^(0*[1-9]\d{0,18})_(.*)\.(sql|go)$/is;
const HAS_DOWN = /^--[ \t]*\+goose[ \t]+down[ \t]*$/im;

export function evidenceIn(files: readonly FoundFile[]): FoundFile | undefined {
  const inGo = files.filter((file) => hasExtension(file, ".go") && isMigration(file));
  return (
    fileWithMarker(files, ANNOTATION) ?? inGo.find((file) => /\bgoose\b/.test(readMigrationFile(file).text))
  );
}

export function read(all: readonly FoundFile[]): Collection {
  const files = atTop(all, "goose");
  const misnamed = files.filter(
    (file) => isNumbered(file) && hasExtension(file, ".sql") && !isMigration(file),
  );
  const unlisted = misnamed.map(({ shownAs }) => ({
    file: shownAs,
    reason: "is not named <number>_<name>.sql, with a number of 1 or more",
    wayOut: "Rename it, or move it out of the folder.",
  }));
  return { migrations: byVersion(files.filter(isMigration).map(readMigration)), unlisted };
}

function isMigration({ fileName }: FoundFile): boolean {
  return FILE_NAME.test(fileName) && !fileName.endsWith("_test.go");
}

function readMigration(found: FoundFile): Migration {
  const [, digits = "", name = ""] = FILE_NAME.exec(found.fileName.normalize()) ?? [];
  const [version, up] = [canonicalVersion(digits), readMigrationFile(found)];
  return {
    version,
    name,
    up,
    down: HAS_DOWN.test(up.text) ? up : undefined,
    row: { version_id: version, is_applied: true },
    obstacle: hasExtension(found, ".go") ? "is written in Go" : undefined,
  };
}
