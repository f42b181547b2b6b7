import { usageError } from "@/lib/core/errors";
import { type FoundFile, hasExtension, readMigrationFile } from "../folder";
import { compareTexts } from "../migration";
import { drizzleSnapshotIn, migrationFoldersIn, prismaLockIn } from "../scripts/migration-folders";
import { splitNames } from "../scripts/split-names";
import type { Collection } from "../source";

export function evidenceIn(files: readonly FoundFile[]): FoundFile | undefined {
  const folder = drizzleSnapshotIn(files) ? undefined : migrationFoldersIn(files)[0];
  return prismaLockIn(files) ?? folder?.file ?? ofPrisma8(files);
}

export function read(files: readonly FoundFile[]): Collection {
  const folders = migrationFoldersIn(files).sort((left, right) => compareTexts(left.name, right.name));
  const newer = folders.length === 0 && ofPrisma8(files);
  if (newer) {
    throw usageError(
      "unsupported_format",
      `${newer.shownAs} is a migration of Prisma 8, which is another system. Signalbox reads those of Prisma up to 7: <name>/migration.sql.`,
      "Leave the database's migrations out of signalbox.yml. It can still be inspected and compared.",
    );
  }
  const nameOf = splitNames(folders.map(({ name }) => name));
  const migrations = folders.map(({ name, file }) => {
    return { ...nameOf(name), up: readMigrationFile(file), row: { migration_name: name } };
  });
  // Other SQL beside a migration.sql, such as a down.sql, is its author's own.
  const names = new Set(folders.map(({ name }) => name));
  const others = files.filter(
    (file) => hasExtension(file, ".sql") && !names.has(file.inside.split("/")[0] ?? ""),
  );
  const unlisted = others.map(({ shownAs }) => ({
    file: shownAs,
    reason: "is not the migration.sql of a folder",
    wayOut: "Move it to <timestamp>_<name>/migration.sql, or out of the folder.",
  }));
  return { migrations, unlisted };
}

function ofPrisma8(files: readonly FoundFile[]): FoundFile | undefined {
  return files.find(({ inside }) => /^(?:app\/)?[^/]+\/migration\.ts$/.test(inside));
}
