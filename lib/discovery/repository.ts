import { type Dirent, readdirSync, statSync } from "node:fs";
import { join, posix, resolve } from "node:path";
import { usageError } from "@/lib/core/errors";
import { readDumpFile } from "@/lib/core/text-file";

interface Listing {
  readonly files: readonly string[];
  readonly folders: readonly string[];
}

/** No tool's settings are longer, and parsing a generated file of that name could take minutes. */
const LARGEST_FILE = 500_000;

/** A folder that is only read. Paths are relative to it, with `/` between their parts, and `.` is the top. */
export class Repository {
  readonly root: string;
  /** Files that should have told something, but could not be read. */
  readonly unreadable = new Set<string>();
  readonly #listings = new Map<string, Listing>();

  constructor(folder: string) {
    this.root = resolve(folder);
    if (!this.isFolder(".")) throw usageError("not_found", `${this.root} is not a folder.`);
  }

  /** A link to a folder is not listed: it may lead back up, out of the repository, or to a folder seen before. */
  list(folder: string): Listing {
    const listing = this.#listings.get(folder) ?? this.#readListing(folder);
    this.#listings.set(folder, listing);
    return listing;
  }

  filesNamed(folder: string, pattern: RegExp): string[] {
    const names = this.list(folder).files.filter((name) => pattern.test(name));
    return names.map((name) => posix.join(folder, name));
  }

  isFolder(path: string): boolean {
    return isInside(path) && this.#stat(path)?.isDirectory() === true;
  }

  isFile(path: string): boolean {
    return isInside(path) && this.#stat(path)?.isFile() === true;
  }

  /** Undefined if it is not there or not understood. A parser's message is dropped: it may quote a password. */
  parse<Value>(path: string, parser: (text: string) => Value): Value | undefined {
    if (!this.isFile(path)) return undefined;
    try {
      const isSmall = (this.#stat(path)?.size ?? 0) <= LARGEST_FILE;
      // Leniently, since Java's properties are Latin-1 and only their comments show it.
      if (isSmall) return parser(readDumpFile(join(this.root, path)).replace(/\r\n?/g, "\n"));
    } catch {
      // Reported below.
    }
    this.unreadable.add(path);
    return undefined;
  }

  read(path: string): string | undefined {
    return this.parse(path, (text) => text);
  }

  #stat(path: string) {
    try {
      return statSync(join(this.root, path));
    } catch {
      return undefined;
    }
  }

  #readListing(folder: string): Listing {
    const names = (entries: Dirent[]) => entries.map(({ name }) => name).sort();
    const isFile = (entry: Dirent) =>
      entry.isFile() || (entry.isSymbolicLink() && this.isFile(posix.join(folder, entry.name)));
    try {
      const entries = readdirSync(join(this.root, folder), { withFileTypes: true });
      return {
        files: names(entries.filter(isFile)),
        folders: names(entries.filter((each) => each.isDirectory())),
      };
    } catch {
      if (this.isFolder(folder)) this.unreadable.add(folder);
      return { files: [], folders: [] };
    }
  }
}

function isInside(path: string): boolean {
  return path !== ".." && !path.startsWith("../") && !path.startsWith("/");
}

/** The folder itself, and then each one above it up to the top. */
export function upFrom(folder: string): string[] {
  return folder === "." || !isInside(folder) ? ["."] : [folder, ...upFrom(posix.dirname(folder))];
}

export function isWithin(path: string, folder: string): boolean {
  return folder === "." || path === folder || path.startsWith(`${folder}/`);
}

/** A path as a tool's settings have it, perhaps written on Windows. */
export function pathFrom(folder: string, written: string): string {
  return posix.join(folder, written.replaceAll("\\", "/")).replace(/(.)\/$/, "$1");
}
