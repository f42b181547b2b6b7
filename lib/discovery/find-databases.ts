import { hasVariables } from "@/lib/config/variables";
import type { LeftOut } from "./discovery";
import { ambiguityOf, doubtAbout, doubtAboutPlace, isMixed } from "./doubts";
import { isEngine } from "./engines";
import { DEVELOPMENT } from "./environments";
import { packageOf } from "./locate";
import { findMigrationFolders, type MigrationFolder, readFolder } from "./migration-folders";
import { isWithin, type Repository } from "./repository";
import type { ToolSetup } from "./tool-setup";
import { engineOfJournal } from "./tools/drizzle";
import { hasOwnNaming } from "./tools/flyway-settings";
import { engineOfLockFile } from "./tools/prisma";
import { setupsIn } from "./tools/tools";

/** A tool's settings joined with the folders that are really there. */
export interface FoundDatabase extends ToolSetup {
  /** Why the user must choose its format. */
  readonly ambiguity?: string;
}

/** Their settings show that there is a database, even before its first migration. */
const WITH_NO_FOLDER = ["prisma", "drizzle", "rails"];

export function findDatabases(
  repository: Repository,
  walked: readonly string[],
): { databases: FoundDatabase[]; leftOut: LeftOut[] } {
  const setups = walked.flatMap((folder) => setupsIn(repository, folder));
  const confirmed = setups.map((setup) => withFolders(repository, setup));
  const configured = confirmed.filter(({ folders }) => folders.length > 0);
  const others = findMigrationFolders(
    repository,
    walked,
    configured.flatMap(({ folders }) => folders),
  );
  const doubted = others.map((folder) => ({ folder, reason: doubtAbout(repository, folder) }));
  const bare = doubted.filter(({ reason }) => !reason).map(({ folder }) => ofFolder(repository, folder));

  const placed = merged([...configured, ...bare]);
  const homeless = confirmed.filter(({ folders }) => folders.length === 0);
  const adopted = homeless.map((setup) => ({ ...setup, folders: adoptedFolders(repository, setup, placed) }));
  const kept = adopted.filter(({ folders, format }) => folders.length > 0 || WITH_NO_FOLDER.includes(format));
  const all = merged([...configured, ...kept, ...bare]).sort((left, right) =>
    placeOf(left) < placeOf(right) ? -1 : 1,
  );

  const judged = all.map((database) => ({ database, reason: obstacleTo(database) }));
  return {
    databases: judged.filter(({ reason }) => !reason).map(({ database }) => database),
    leftOut: [
      ...judged.flatMap(({ database, reason }) => (reason ? [{ path: placeOf(database), reason }] : [])),
      ...doubted.flatMap(({ folder, reason }) => (reason ? [{ path: folder.path, reason }] : [])),
    ],
  };
}

export function placeOf({ folders, file }: ToolSetup): string {
  return folders[0] ?? file;
}

/** With only those of its folders that are there and hold nothing but its format. */
function withFolders(repository: Repository, setup: ToolSetup): FoundDatabase {
  const there = setup.folders
    .filter((path) => repository.isFolder(path))
    .map((path) => readFolder(repository, path));
  const isEmpty = ({ files }: MigrationFolder) =>
    !files.some(({ fileName }) => /\.(?:sql|rb|xml|ya?ml)$/.test(fileName));
  const fitting = there.filter(
    (folder) => folder.formats.includes(setup.format) || isEmpty(folder) || hasOwnNaming(setup),
  );
  return {
    ...setup,
    folders: fitting.map(({ path }) => path),
    ambiguity: hasOwnNaming(setup) ? undefined : fitting.filter(isMixed).map(ambiguityOf).find(Boolean),
  };
}

function ofFolder(repository: Repository, folder: MigrationFolder): FoundDatabase {
  const { path, formats } = folder;
  const recorded = engineOfJournal(repository, path) ?? engineOfLockFile(repository, path);
  return {
    format: formats.join(" or "),
    file: path,
    home: path,
    folders: [path],
    connections: [],
    engine: recorded ?? path.split("/").slice(-2).findLast(isEngine),
    ambiguity: ambiguityOf(folder),
  };
}

/** Settings whose path could not be followed belong to the one folder of their format in their package. */
function adoptedFolders(
  repository: Repository,
  setup: ToolSetup,
  placed: readonly FoundDatabase[],
): readonly string[] {
  const home = packageOf(repository, setup.home);
  const isNear = (path: string) => isWithin(path, home) && packageOf(repository, path) === home;
  const near = placed.filter((each) => each.format === setup.format && isNear(placeOf(each)));
  const [only] = near;
  return only && near.length === 1 && only.connections.length === 0 && !setup.name ? only.folders : [];
}

/** Several files may speak of one folder, each for an environment. The first to give a setting wins. */
function merged(setups: readonly FoundDatabase[]): FoundDatabase[] {
  const byPlace = new Map<string, FoundDatabase>();
  for (const setup of setups.toSorted((left, right) => rankOf(left) - rankOf(right))) {
    const key = JSON.stringify([setup.name, setup.folders[0] ?? [setup.format, setup.home]]);
    const first = byPlace.get(key);
    byPlace.set(key, first ? joined(first, setup) : setup);
  }
  return [...byPlace.values()];
}

/** The main settings, then those for one environment, then what a folder shows by itself. */
function rankOf({ file, folders, connections }: ToolSetup): number {
  if (file === folders[0]) return 2;
  return connections.length > 0 && connections.every(({ environment }) => environment !== DEVELOPMENT)
    ? 1
    : 0;
}

function joined(first: FoundDatabase, second: FoundDatabase): FoundDatabase {
  return {
    ...first,
    engine: first.engine ?? second.engine,
    historyTable: first.historyTable ?? second.historyTable,
    historySchema: first.historySchema ?? second.historySchema,
    notes: [...(first.notes ?? []), ...(second.notes ?? [])],
    connections: [...first.connections, ...second.connections],
    placeholders: { ...second.placeholders, ...first.placeholders },
  };
}

function obstacleTo(database: FoundDatabase): string | undefined {
  if (database.folders.some(hasVariables)) return "Its name would be read as a variable. Rename it.";
  return database.unsupported ?? doubtAboutPlace(placeOf(database));
}
