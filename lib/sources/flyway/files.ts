import { existsSync } from "node:fs";
import type { Database } from "@/lib/config/project";
import { listOf } from "@/lib/core/words";
import { duplicateVersion, type FoundFile, findFiles, hasExtension, readMigrationFile } from "../folder";
import { canonicalVersion, compareTexts, compareVersions, type Migration } from "../migration";
import type { Collection, Unlisted } from "../source";
import { checksumOf } from "./checksum";
import {
  baselineVersion,
  type Named,
  readName,
  repeatableVersion,
  type Settings,
  settingsOf,
  valueOfVersion,
} from "./names";
import { scriptConfigOf } from "./script-config";

const CALLBACK = /^(?:before|after)(?:Each)?(?:Migrate|Undo|Repeatables|Versioned|Connect)/;
const LONGEST_DESCRIPTION = 200;

export function evidenceIn(files: readonly FoundFile[]): FoundFile | undefined {
  return files.find((file) => readName(file, settingsOf()));
}

export function read(listed: readonly FoundFile[], database: Database, root: string): Collection {
  const settings = settingsOf(database);
  const files = [...listed, ...classesBeside(root, database)];
  const named = files.flatMap((file) => readName(file, settings) ?? []).sort(inRunningOrder);
  requireUnique(named);
  const undos = new Map(
    named.filter(({ kind }) => kind === "undo").map((each) => [valueOfVersion(each.written), each]),
  );
  const migrations = named.filter(({ kind }) => kind !== "undo").map((each) => migrationOf(each, undos));

  const others = files.filter((file) => isSql(file, settings) && !readName(file, settings));
  const callbacks = others.filter(({ fileName }) => CALLBACK.test(fileName)).map(({ shownAs }) => shownAs);
  return {
    migrations,
    unlisted: others
      .filter(({ fileName }) => /^[VRUB]?[\d_]/i.test(fileName))
      .map((file) => misnamed(file, settings)),
    notes: callbacks.length > 0 ? [`Flyway's callbacks are not run: ${listOf(callbacks)}.`] : [],
  };
}

/** On the class path, `src/main/resources/db/migration` and `src/main/java/db/migration` are one location. */
function classesBeside(root: string, { migrationFolders }: Database): FoundFile[] {
  const twins = migrationFolders.flatMap((folder) =>
    ["java", "kotlin", "scala", "groovy"].map((language) =>
      folder.replace(/(src.main.)resources\b/, `$1${language}`),
    ),
  );
  return findFiles(
    root,
    twins.filter((twin) => !migrationFolders.includes(twin) && existsSync(twin)),
  );
}

function isSql(file: FoundFile, { suffixes }: Settings): boolean {
  return suffixes.some((suffix) => hasExtension(file, suffix));
}

function descriptionOf({ name }: Named): string {
  const description = name.replaceAll("_", " ");
  return description.length > LONGEST_DESCRIPTION
    ? `${description.slice(0, LONGEST_DESCRIPTION - 3)}...`
    : description;
}

/** A baseline comes right after the version that it stands for, and the repeatable ones come last. */
function inRunningOrder(left: Named, right: Named): number {
  const isLast = (named: Named, kind: Named["kind"]) => Number(named.kind === kind);
  return (
    isLast(left, "repeatable") - isLast(right, "repeatable") ||
    compareVersions(valueOfVersion(left.written), valueOfVersion(right.written)) ||
    isLast(left, "baseline") - isLast(right, "baseline") ||
    compareTexts(descriptionOf(left), descriptionOf(right))
  );
}

function requireUnique(named: readonly Named[]): void {
  const seen = new Map<string, FoundFile>();
  for (const { kind, written, file } of named.filter((each) => each.written)) {
    const key = `${kind} ${valueOfVersion(written)}`;
    const first = seen.get(key);
    if (first) throw duplicateVersion(written, first.shownAs, file.shownAs);
    seen.set(key, file);
  }
}

function migrationOf(named: Named, undos: ReadonlyMap<string, Named>): Migration {
  const { kind, written, name, language, file } = named;
  const [up, description] = [readMigrationFile(file), descriptionOf(named)];
  const type = kind === "baseline" ? "SQL_BASELINE" : "SQL";
  const row = {
    version: written || null,
    description,
    type,
    script: file.inside,
    checksum: checksumOf(up.text),
    success: true,
  };
  const config = scriptConfigOf(up);
  const common = {
    up,
    aside: [...config].join(),
    isSkipped: config.get("shouldExecute") === "false",
    row: language ? { ...row, ...rowOfCode(file) } : row,
    obstacle: language && `is written in ${language}`,
  };
  if (kind === "repeatable")
    return { ...common, version: repeatableVersion(description), name: "", isRepeatable: true };
  if (kind === "baseline") return { ...common, version: baselineVersion(written), name, isBaseline: true };
  const undo = undos.get(valueOfVersion(written));
  const down = undo && !undo.language ? readMigrationFile(undo.file) : undefined;
  return { ...common, version: canonicalVersion(written), name, down };
}

/** A class is recorded by its name, and has no checksum unless it gives one itself. */
function rowOfCode(file: FoundFile): Migration["row"] {
  const { text } = readMigrationFile(file);
  const [, className, extension] = /^(.*)\.(\w+)$/.exec(file.fileName) ?? [];
  if (!/^(?:java|kt|scala|groovy)$/.test(extension ?? "")) return { type: "SCRIPT" };
  const inPackage = /^package\s+([\w.]+)/m.exec(text)?.[1];
  return { type: "JDBC", script: [inPackage, className].filter(Boolean).join("."), checksum: null };
}

function misnamed({ shownAs }: FoundFile, { prefix, repeatable_prefix, separator }: Settings): Unlisted {
  return {
    file: shownAs,
    reason: `is named neither ${prefix}<version>${separator}<description> nor ${repeatable_prefix}${separator}<description>`,
    wayOut: "Rename it, or move it out of the folder.",
  };
}
