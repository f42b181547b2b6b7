import { readdirSync, realpathSync, statSync } from "node:fs";
import { basename, isAbsolute, join, relative, sep } from "node:path";
import { usageError } from "@/lib/core/errors";
import { sha256 } from "@/lib/core/hash";
import { describeFileError, readTextFile } from "@/lib/core/text-file";
import type { MigrationFile } from "./migration";

export interface FoundFile {
  readonly path: string;
  readonly shownAs: string;
  readonly fileName: string;
  /** Its path from the folder that was listed, with slashes. */
  readonly inside: string;
}

/** Hidden files, and what editors leave beside the file that is open. */
const STRAY = /^[.#~]|~$/;

/** The files in these folders and their subfolders. */
export function findFiles(root: string, folders: readonly string[]): FoundFile[] {
  const seen = new Set<string>();
  return folders.flatMap((folder) =>
    walk(root, folder, seen).map((path) => ({
      path,
      shownAs: showPath(root, path),
      fileName: basename(path),
      inside: relative(folder, path).split(sep).join("/"),
    })),
  );
}

function walk(root: string, path: string, seen: Set<string>): string[] {
  let names: string[];
  try {
    if (!statSync(path).isDirectory()) return [path];
    // A link may lead back up, and one listed folder may lie inside another.
    if (seen.has(realpathSync(path))) return [];
    seen.add(realpathSync(path));
    names = readdirSync(path).filter((name) => !STRAY.test(name));
  } catch (error) {
    throw usageError(
      "unreadable_file",
      `${showPath(root, path)} cannot be read: ${describeFileError(error)}.`,
    );
  }
  return names.sort().flatMap((name) => walk(root, join(path, name), seen));
}

export function showPath(root: string, path: string): string {
  const inside = relative(root, path);
  return inside.startsWith("..") || isAbsolute(inside) ? path : inside;
}

/** A file is read once, though it is first searched for markers and then taken as a migration. */
const alreadyRead = new WeakMap<object, MigrationFile>();

export function readMigrationFile(found: Pick<FoundFile, "path" | "shownAs">): MigrationFile {
  const { path, shownAs } = found;
  const known = alreadyRead.get(found);
  if (known) return known;
  const text = readTextFile(path, shownAs);
  const file = { path, shownAs, text, checksum: sha256(text) };
  alreadyRead.set(found, file);
  return file;
}

export function hasExtension({ fileName }: FoundFile, extension: string): boolean {
  return fileName.toLowerCase().endsWith(extension.toLowerCase());
}

export function isNumbered({ fileName }: FoundFile): boolean {
  return /^\d/.test(fileName);
}

/** For a tool that does not look into subfolders. */
export function atTop(files: readonly FoundFile[], title: string): FoundFile[] {
  const top = files.filter(({ inside }) => !inside.includes("/"));
  const deeper = files.find(isNumbered);
  if (!deeper || top.some(isNumbered)) return top;
  throw usageError(
    "bad_migration_folder",
    `${deeper.shownAs} is in a subfolder, where ${title} does not look.`,
    "Name that subfolder as the database's migrations.",
  );
}

export function misnamed(file: FoundFile, expected: string): Error {
  return usageError(
    "bad_migration_name",
    `${file.shownAs} is not named like a migration, so it would never run.`,
    `Name it ${expected}, or move it out of the folder.`,
  );
}

export function duplicateVersion(version: string, first: string, second: string): Error {
  return usageError(
    "duplicate_version",
    `${first} and ${second} both have version ${version}.`,
    "Give a new version to the one that no database has applied yet.",
  );
}
