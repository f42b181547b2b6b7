import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { failure } from "./errors";

/** A file that ships with Signalbox and is read or run as it is, such as the store's migrations. */
export function installedPath(...parts: string[]): string {
  // The command sets this for the dashboard, whose bundles do not know where their source was.
  process.env.SIGNALBOX_HOME ??= findRoot(dirname(fileURLToPath(import.meta.url)));
  return join(process.env.SIGNALBOX_HOME, ...parts);
}

export function installedRelease(): string {
  return JSON.parse(readFileSync(installedPath("package.json"), "utf8")).version;
}

function findRoot(folder: string): string {
  if (existsSync(join(folder, "migrations", "meta", "_journal.json"))) return folder;
  if (folder !== dirname(folder)) return findRoot(dirname(folder));
  throw failure("broken_installation", "Signalbox cannot find its own files.", "Install it again.");
}
