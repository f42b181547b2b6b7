import { existsSync } from "node:fs";
import type { Database } from "@/lib/config/project";
import { usageError } from "@/lib/core/errors";
import { listOf } from "@/lib/core/words";
import { duplicateVersion, type FoundFile, findFiles } from "./folder";
import { compareVersions, type Migration } from "./migration";
import { railsSource } from "./rails/source";
import type { Source } from "./source";
import { sqlSource } from "./sql/source";

const sources: readonly Source[] = [sqlSource, railsSource];

/** A database's migrations, oldest first, and the tool that they belong to. */
export interface MigrationSet {
  readonly source: Source;
  readonly migrations: readonly Migration[];
}

/** The tables that migration tools keep for themselves, by their usual names and by those of these databases. */
export function usualHistoryTables(databases: readonly Database[] = []): string[] {
  const anonymous: Database = { name: "", migrationFolders: [] };
  const ours = [anonymous, ...databases].flatMap((database) =>
    sources.flatMap(({ ownTables }) => ownTables(database)),
  );
  const others = ["_prisma_migrations", "__drizzle_migrations", "flyway_schema_history", "goose_db_version"];
  return [...new Set([...ours, ...others])];
}

/** Undefined for a database that is only inspected. */
export function readMigrationSet(root: string, database: Database): MigrationSet | undefined {
  if (database.migrationFolders.length === 0) return undefined;
  const folders = database.migrationFolders.filter((folder) => !database.isImported || existsSync(folder));
  const files = findFiles(root, folders);
  const source = sourceOf(database, files);
  const migrations = source
    .readMigrations(files.filter((file) => belongsTo(source, file)))
    .sort((left, right) => compareVersions(left.version, right.version));

  migrations.forEach(({ version, up }, index) => {
    const previous = migrations[index - 1];
    if (previous?.version === version) throw duplicateVersion(version, previous.up.shownAs, up.shownAs);
  });
  return { source, migrations };
}

/** A database that is only inspected counts as one with no migrations yet, and so still has a lock. */
export function readMigrationSetOrNone(root: string, database: Database): MigrationSet {
  return readMigrationSet(root, database) ?? { source: sqlSource, migrations: [] };
}

export function requireMigrations({ name, migrationFolders }: Database): void {
  if (migrationFolders.length > 0) return;
  throw usageError(
    "no_migrations",
    `${name} has no migrations: it is only inspected.`,
    `Name their folder in signalbox.yml, as databases.${name}.migrations.`,
  );
}

function belongsTo(source: Source, { fileName }: FoundFile): boolean {
  return fileName.toLowerCase().endsWith(source.extension);
}

function sourceOf(database: Database, files: readonly FoundFile[]): Source {
  const format = database.format ?? (database.rails && railsSource.format);
  const named = sources.find((source) => source.format === format);
  if (named) return named;

  const numbered = files.filter(({ fileName }) => /^\d/.test(fileName));
  const fitting = sources.filter((source) => numbered.some((file) => belongsTo(source, file)));
  if (fitting.length <= 1) return fitting[0] ?? sqlSource;
  throw usageError(
    "ambiguous_format",
    `The migrations of ${database.name} fit the formats ${listOf(fitting.map((source) => source.format))}.`,
    `Say which in signalbox.yml, as databases.${database.name}.format.`,
  );
}
