import { existsSync } from "node:fs";
import { relative, resolve } from "node:path";
import { looksLikeUrl } from "@/lib/config/address";
import type { Project } from "@/lib/config/project";

/** A file of SQL or a schema.rb, and what to call it. */
export interface FilePlace {
  readonly path: string;
  readonly shownAs: string;
}

/** A target's name, a URL, or a file. Only a command turns what its user typed into a file. */
export type SideName = string | FilePlace;

export function sideNameOf(typed: string): SideName {
  if (looksLikeUrl(typed)) return typed;
  const isFile = /\.(?:sql|rb)$/i.test(typed) || (!typed.includes("@") && existsSync(typed));
  return isFile ? { path: resolve(typed), shownAs: typed } : typed;
}

export function isSchemaRb({ path }: Pick<FilePlace, "path">): boolean {
  return /\.rb$/i.test(path);
}

/** The schema files that the configuration names and that are there. */
export function schemaFilesOf({ root, databases }: Project): FilePlace[] {
  const paths = new Set(databases.flatMap(({ schemaFile }) => schemaFile ?? []));
  return [...paths]
    .filter((path) => existsSync(path))
    .map((path) => ({ path, shownAs: relative(root, path) }));
}
