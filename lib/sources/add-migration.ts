import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Database } from "@/lib/config/project";
import { usageError } from "@/lib/core/errors";
import { writeTextFile } from "@/lib/core/text-file";
import { showPath } from "./folder";
import type { Migration } from "./migration";
import type { Blank, Draft } from "./source";
import { readMigrationSetOrNone, requireMigrations } from "./sources";

const LONGEST_NAME = 100;

/** Writes a migration after all the others, in the database's format. Returns its files' paths, for people. */
export function addMigration(
  root: string,
  database: Database,
  typedName: string,
  content?: Omit<Draft, keyof Blank>,
): string[] {
  requireMigrations(database);
  const { source, migrations: earlier } = readMigrationSetOrNone(root, database);
  const blank = { database, name: unusedName(typedName, earlier), earlier };
  const files = content ? source.draft({ ...blank, ...content }) : source.blank(blank);

  const texts = Object.entries(files).map(([file, text]) => {
    return { path: join(database.migrationFolders[0] ?? "", file), text };
  });
  const fresh = texts.filter(({ path }) => !existsSync(path));
  try {
    for (const { path, text } of texts) writeTextFile(path, text);
  } catch (error) {
    // Half a migration would be taken for a whole one that has no way back.
    for (const { path } of fresh) if (existsSync(path)) rmSync(path);
    throw error;
  }
  return texts.map(({ path }) => showPath(root, path));
}

/** Rails makes a class of the name, and refuses two of one name. */
function unusedName(typed: string, migrations: readonly Migration[]): string {
  const name = typed
    .trim()
    .replace(/([a-z\d])([A-Z])/g, "$1_$2")
    .replace(/[\s_-]+/g, "_")
    .toLowerCase();
  if (!/^[a-z][a-z\d]*(?:_[a-z\d]+)*$/.test(name) || name.length > LONGEST_NAME) {
    throw usageError(
      "bad_migration_name",
      `A migration's name starts with a letter, and has up to ${LONGEST_NAME} letters a to z, digits and spaces.`,
      "Try one like: add orders total",
    );
  }
  const namesake = migrations.find(
    (migration) => migration.name.replaceAll("_", "") === name.replaceAll("_", ""),
  );
  if (!namesake) return name;
  throw usageError("bad_migration_name", `${namesake.up.shownAs} has that name already.`, "Choose another.");
}
