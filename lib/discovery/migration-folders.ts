import { join, posix } from "node:path";
import type { FoundFile } from "@/lib/sources/folder";
import { formatsOf } from "@/lib/sources/sources";
import { isEngine } from "./engines";
import { isWithin, type Repository, upFrom } from "./repository";

/** A folder that holds migrations, or is named as if it did. */
export interface MigrationFolder {
  readonly path: string;
  readonly files: readonly FoundFile[];
  readonly formats: readonly string[];
}

const MIGRATION_FILE = /^(?:\d.*\.(?:sql|rb)|[VUBR][\d._]*__.*\.sql|migration_lock\.toml)$/i;
const FOLDER_NAME = /^(?:.*[_-])?migrat(?:e|ions?)$/i;
const CODE_MIGRATION = /^(?:\d|V\d).*\.\w+$|\.sql$/;
const STRAY = /^[.#~]|~$|^node_modules$/;

/** These tools also read the folders below theirs. For the others, such a folder is another database's. */
const NESTING = ["flyway", "rails", "sql"];

/** The folders that no tool's settings have claimed. */
export function findMigrationFolders(
  repository: Repository,
  walked: readonly string[],
  claimed: readonly string[],
): MigrationFolder[] {
  const isWalked = new Set(walked);
  const isClaimed = (path: string) => claimed.includes(path);
  const holders = new Set(walked.flatMap((folder) => holderOf(repository, folder)));
  const found = [...holders].map((path) =>
    readFolder(repository, path, (each) => !isWalked.has(each) || holders.has(each)),
  );
  const gathered = new Map(found.map((folder) => [folder.path, folder]));
  for (const folder of found.toReversed()) gather(repository, folder, gathered, isClaimed);

  const nesting = claimed.filter((path) =>
    NESTING.includes(readFolder(repository, path).formats[0] ?? "flyway"),
  );
  return [...gathered.values()].filter(
    ({ path }) => !isClaimed(path) && !nesting.some((folder) => folder !== "." && isWithin(path, folder)),
  );
}

export function readFolder(
  repository: Repository,
  path: string,
  isApart = (_folder: string) => false,
): MigrationFolder {
  const files = filesBelow(repository, path, isApart).map((file) => ({
    path: join(repository.root, file),
    shownAs: file,
    fileName: posix.basename(file),
    inside: posix.relative(path, file),
  }));
  return { path, files, formats: readableFormats(files) };
}

/** A file that is not text shows no format. The folder's source will say what is wrong with it. */
export function readableFormats(files: readonly FoundFile[]): string[] {
  try {
    return formatsOf(files);
  } catch {
    return files.length > 1 ? [...new Set(files.flatMap((file) => readableFormats([file])))] : [];
  }
}

function filesBelow(repository: Repository, folder: string, isApart: (folder: string) => boolean): string[] {
  const { files, folders } = repository.list(folder);
  const paths = (names: readonly string[]) =>
    names.filter((name) => !STRAY.test(name)).map((name) => posix.join(folder, name));
  const inner = paths(folders).filter((path) => !isApart(path));
  return [...paths(files), ...inner.flatMap((path) => filesBelow(repository, path, isApart))];
}

/** The migrations folder that this one is, or is a part of. */
function holderOf(repository: Repository, folder: string): string[] {
  const { files } = repository.list(folder);
  const has = (pattern: RegExp) => files.some((name) => pattern.test(name));
  const isOneMigration = has(/^(?:migration\.(?:sql|ts)|up\.sql)$/) && /^\d/.test(posix.basename(folder));
  const isJournal = posix.basename(folder) === "meta" && has(/^_journal\.json$/);
  if (isOneMigration || isJournal) return [posix.dirname(folder)];
  const isNamedSo = FOLDER_NAME.test(posix.basename(folder)) && has(CODE_MIGRATION);
  return has(MIGRATION_FILE) || isNamedSo ? [folder] : [];
}

/** Folders for each year or release are one database's. Folders that repeat a version are not. */
function gather(
  repository: Repository,
  { path, formats }: MigrationFolder,
  gathered: Map<string, MigrationFolder>,
  isClaimed: (path: string) => boolean,
): void {
  const parent = upFrom(posix.dirname(path)).find((each) => FOLDER_NAME.test(posix.basename(each)));
  if (!parent || !gathered.has(path) || formats.length !== 1 || !NESTING.includes(formats.join())) return;
  const inner = [...gathered.keys()].filter((each) => isWithin(each, parent));
  const whole = readFolder(repository, parent);
  const isByEngine = repository.list(parent).folders.some(isEngine);
  if (inner.some(isClaimed) || isByEngine || whole.formats.join() !== formats.join() || repeatsVersion(whole))
    return;
  for (const each of inner) gathered.delete(each);
  gathered.set(parent, whole);
}

function repeatsVersion({ files }: MigrationFolder): boolean {
  const versions = files
    .filter(({ fileName }) => !/\.down\.sql$|\.conf$/.test(fileName))
    .flatMap(({ fileName }) => /^(?:V[\d._]+?(?=__)|\d+)/.exec(fileName) ?? []);
  return new Set(versions).size < versions.length;
}
