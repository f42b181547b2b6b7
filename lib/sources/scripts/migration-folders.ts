import type { FoundFile } from "../folder";

export interface MigrationFolder {
  readonly name: string;
  readonly file: FoundFile;
}

/** The layout of Prisma and of Drizzle 1: a folder for each migration, with a `migration.sql`. */
export function migrationFoldersIn(files: readonly FoundFile[]): MigrationFolder[] {
  return files.flatMap((file) => {
    const [, name] = /^([^/]+)\/migration\.sql$/i.exec(file.inside) ?? [];
    return name ? [{ name, file }] : [];
  });
}

/** A file that only Prisma writes. */
export function prismaLockIn(files: readonly FoundFile[]): FoundFile | undefined {
  return files.find(({ inside }) => inside === "migration_lock.toml");
}

/** One that only Drizzle writes. */
export function drizzleSnapshotIn(files: readonly FoundFile[]): FoundFile | undefined {
  return files.find(({ inside }) => /^[^/]+\/snapshot\.json$/.test(inside));
}
