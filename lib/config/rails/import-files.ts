import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { messageOf, usageError } from "@/lib/core/errors";
import { LIMITS } from "@/lib/core/limits";
import { readTextFile } from "@/lib/core/text-file";
import { RAILS_CONFIG_FILE, type SkippedTarget, targetName } from "../project";
import type { Variables } from "../variables";
import { type Entry, entriesOf, withUrls } from "./entries";
import { type Reach, reachOf } from "./entry-reach";
import { type Layout, layoutOf } from "./layout";
import { parseYaml } from "./parse-yaml";
import { type RailsFile, SIDE_FILE, sideNameOf } from "./rails-file";

/** One database in one environment of a database.yml. */
export interface ImportedEntry {
  readonly database: string;
  readonly target: string;
  readonly layout: Layout;
  readonly reach: Reach | Omit<SkippedTarget, "target">;
}

/** For a project with no signalbox.yml. A file such as database_example.yml has no folder, and is no database. */
export function usualImports(root: string): string[] {
  const main = join(root, RAILS_CONFIG_FILE);
  const hasFolder = (file: string) => existsSync(join(root, `db_${sideNameOf(file)}`));
  const others = readdirSync(dirname(main)).filter((file) => SIDE_FILE.test(file) && hasFolder(file));
  return [main, ...others.sort().map((file) => join(dirname(main), file))];
}

export async function importFiles(
  root: string,
  paths: readonly string[],
  variables: Variables,
): Promise<ImportedEntry[]> {
  const files = [...new Set(paths)].map((path) => openFile(root, path, variables));
  const entries = (await Promise.all(files.map(importFile))).flat();
  const twice = entries.find(
    ({ target }, index) => entries.findIndex((each) => each.target === target) < index,
  );
  if (!twice) return entries;
  throw usageError(
    "config_invalid",
    `Two of the imported files define ${twice.target}.`,
    "Import one of them, and write the other's databases in signalbox.yml under new names.",
  );
}

function openFile(root: string, path: string, variables: Variables): RailsFile {
  const shownAs = relative(root, path);
  const folder = dirname(path);
  return {
    path,
    shownAs,
    text: readTextFile(path, shownAs, LIMITS.settingsBytes),
    app: basename(folder) === "config" ? dirname(folder) : folder,
    sideName: sideNameOf(path),
    environment: variables.RAILS_ENV || variables.RACK_ENV || "development",
    variables,
  };
}

async function importFile(file: RailsFile): Promise<ImportedEntry[]> {
  const entries = file.text.includes("<%")
    ? await (await import("./render-entries")).renderEntries(file)
    : entriesOf(file, parseYaml(file.text, file.shownAs));
  const resolved = withUrls(file, entries);
  return resolved.map((entry) => ({
    database: entry.name,
    target: targetName(entry.name, entry.environment),
    layout: layoutOf(file, entry),
    reach: withReplica(reachOrReason(file, entry), replicaOf(file, entry, resolved)),
  }));
}

function reachOrReason(file: RailsFile, entry: Entry): ImportedEntry["reach"] {
  const nextStep = `See its entry in ${file.shownAs}.`;
  if (entry.failure) return { reason: entry.failure, nextStep };
  try {
    const reach = reachOf(file, entry.settings);
    return typeof reach === "string" ? { reason: reach, nextStep, isIntended: true } : reach;
  } catch (error) {
    return { reason: messageOf(error), nextStep };
  }
}

/** Only the models say which replica is whose, so this goes by the usual name. */
function replicaOf(
  file: RailsFile,
  { environment, name }: Entry,
  entries: readonly Entry[],
): ImportedEntry["reach"] | undefined {
  const replica = entries.find((each) => each.environment === environment && each.name === `${name}_replica`);
  return (
    replica &&
    reachOrReason(file, {
      ...replica,
      settings: { ...replica.settings, replica: false, database_tasks: true },
    })
  );
}

function withReplica(
  reach: ImportedEntry["reach"],
  replica: ImportedEntry["reach"] | undefined,
): ImportedEntry["reach"] {
  return "address" in reach && replica && "address" in replica
    ? { ...reach, replica: replica.address }
    : reach;
}
