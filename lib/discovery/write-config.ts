import { lstatSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { CONFIG_FILE } from "@/lib/config/project";
import { codeOf, failure, usageError } from "@/lib/core/errors";
import { describeFileError, writeTextFile } from "@/lib/core/text-file";
import type { Discovery } from "./discovery";

export function requireNoConfigFile(root: string): void {
  if (lstatSync(join(root, CONFIG_FILE), { throwIfNoEntry: false })) throw alreadyThere(root);
}

export function requireDatabases(root: string, { databases }: Discovery): void {
  if (databases.length > 0) return;
  throw usageError(
    "nothing_found",
    `No migrations that Signalbox can use were found in ${resolve(root)}. Nothing was written.`,
    `Name another folder with --project, or write ${CONFIG_FILE} by hand.`,
  );
}

export function createConfigFile(root: string, text: string): void {
  try {
    // Exclusive, so that a file that appeared during the search is not lost.
    writeFileSync(join(root, CONFIG_FILE), text, { flag: "wx" });
  } catch (error) {
    if (codeOf(error) === "EEXIST") throw alreadyThere(root);
    throw failure("unwritable_file", `${CONFIG_FILE} cannot be written: ${describeFileError(error)}.`);
  }
}

export function replaceConfigFile(root: string, text: string): void {
  writeTextFile(join(root, CONFIG_FILE), text);
}

function alreadyThere(root: string): Error {
  return usageError(
    "config_exists",
    `${resolve(root)} has a ${CONFIG_FILE} already. Nothing was changed.`,
    "See what would be written with: signalbox init --dry-run\nReplace the file with: signalbox init --force",
  );
}
