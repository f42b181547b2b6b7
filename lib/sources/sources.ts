import { existsSync } from "node:fs";
import { FORMATS } from "@/lib/config/config-shape";
import type { Database } from "@/lib/config/project";
import { usageError } from "@/lib/core/errors";
import { listOf } from "@/lib/core/words";
import { dbmateSource } from "./dbmate/source";
import { drizzleSource } from "./drizzle/source";
import { flywaySource } from "./flyway/source";
import { duplicateVersion, type FoundFile, findFiles, hasExtension, isNumbered } from "./folder";
import { golangMigrateSource } from "./golang-migrate/source";
import { gooseSource } from "./goose/source";
import type { Migration } from "./migration";
import { prismaSource } from "./prisma/source";
import { railsSource } from "./rails/source";
import type { Collection, Source } from "./source";
import { sqlSource } from "./sql/source";

export const sources: readonly Source[] = [
  sqlSource,
  railsSource,
  drizzleSource,
  prismaSource,
  flywaySource,
  golangMigrateSource,
  dbmateSource,
  gooseSource,
];

/** A database's migrations, and the tool that they belong to. */
export interface MigrationSet extends Collection {
  readonly source: Source;
}

export function sourceNamed(format: string): Source {
  const source = sources.find((each) => each.format === format);
  if (source) return source;
  throw usageError("unsupported_format", `This release of Signalbox has no format ${format}.`);
}

/** The tables that migration tools keep for themselves, by their usual names and by those of these databases. */
export function usualHistoryTables(databases: readonly Database[] = []): string[] {
  const anonymous: Database = { name: "", migrationFolders: [] };
  const names = [anonymous, ...databases].flatMap((database) =>
    sources.flatMap(({ ownTables }) => ownTables(database)),
  );
  return [...new Set(names)];
}

/** The same for the schemas that they make for those. */
export function usualHistorySchemas(databases: readonly Database[]): string[] {
  const names = [
    ...sources.map(({ history }) => history.usualSchema),
    ...databases.map((each) => each.historySchema),
  ];
  return names.filter((name) => name !== undefined);
}

/** Undefined for a database that is only inspected. */
export function readMigrationSet(root: string, database: Database): MigrationSet | undefined {
  if (database.migrationFolders.length === 0) return undefined;
  const folders = database.migrationFolders.filter((folder) => !database.isImported || existsSync(folder));
  const files = findFiles(root, folders);
  const source = sourceOf(database, files);
  const collection = source.read(files, database, root);
  requireUniqueVersions(collection.migrations);
  return { source, ...collection };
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

/** The formats that these files fit, going by their names and markers. */
export function formatsOf(files: readonly FoundFile[]): string[] {
  return fitsOf(files).map(({ source }) => source.format);
}

interface Fit {
  readonly source: Source;
  readonly evidence: FoundFile;
}

function fitsOf(files: readonly FoundFile[]): Fit[] {
  const fits = sources.flatMap((source) => {
    const evidence = source.evidenceIn(files);
    return evidence ? [{ source, evidence }] : [];
  });
  // Other tools' files are numbered SQL too, and one that lacks its marker is their affair.
  const hasMarks = fits.some(({ source }) => source !== sqlSource && source.language === "sql");
  return hasMarks ? fits.filter(({ source }) => source !== sqlSource) : fits;
}

function sourceOf(database: Database, files: readonly FoundFile[]): Source {
  if (database.format) return sourceNamed(database.format);
  if (database.rails) return railsSource;
  if (database.flyway) return flywaySource;

  const fits = fitsOf(files);
  const [only, another] = fits;
  if (only && !another) return only.source;
  const sayWhich = `in signalbox.yml, as databases.${database.name}.format.`;
  if (only) {
    const formats = fits.map(({ source }) => source.format);
    const shown = fits.map(({ source, evidence }) => `${evidence.shownAs} fits ${source.format}`);
    throw usageError(
      "ambiguous_format",
      `The migrations of ${database.name} fit the formats ${listOf(formats)}: ${listOf(shown)}.`,
      `Say which ${sayWhich}`,
    );
  }
  const stranger = files.find((file) => hasExtension(file, ".sql") || isCode(file));
  if (!stranger) return sqlSource;
  throw usageError(
    "bad_migration_name",
    `${stranger.shownAs} is not named like a migration of any format, so it would never run.`,
    `Name it <version>_<name>.sql, or as its tool does. If that is one of ${listOf(FORMATS, FORMATS.length)}, say so ${sayWhich}`,
  );
}

/** As Knex, Django and others write them. */
function isCode(file: FoundFile): boolean {
  return isNumbered(file) && /\.(?:[cm]?[jt]s|py|php|exs|cs|xml|ya?ml)$/i.test(file.fileName);
}

function requireUniqueVersions(migrations: readonly Migration[]): void {
  const seen = new Map<string, string>();
  for (const { version, up } of migrations) {
    const first = seen.get(version);
    if (first) throw duplicateVersion(version, first, up.shownAs);
    seen.set(version, up.shownAs);
  }
}
