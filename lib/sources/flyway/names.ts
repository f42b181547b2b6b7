import { type FlywayConfig, USUAL_FLYWAY } from "@/lib/config/config-shape";
import type { Database } from "@/lib/config/project";
import { type FoundFile, hasExtension } from "../folder";
import { canonicalVersion } from "../migration";

export type Settings = Omit<FlywayConfig, "placeholders">;

export interface Named {
  readonly kind: "versioned" | "undo" | "repeatable" | "baseline";
  /** As Flyway records it. Empty for a repeatable one. */
  readonly written: string;
  /** As the file's name has it, with underscores. */
  readonly name: string;
  /** For one that is not SQL. */
  readonly language?: string;
  readonly file: FoundFile;
}

const LANGUAGES: Readonly<Record<string, string>> = {
  ".java": "Java",
  ".kt": "Kotlin",
  ".scala": "Scala",
  ".groovy": "Groovy",
  ".py": "Python",
  ".sh": "a shell's language",
  ".bash": "a shell's language",
  ".ps1": "PowerShell",
};

export function settingsOf(database?: Database): Settings {
  return database?.flyway ?? USUAL_FLYWAY;
}

export function readName(file: FoundFile, settings: Settings): Named | undefined {
  const { prefix, undo_prefix, repeatable_prefix, baseline_prefix, separator, suffixes } = settings;
  const suffix = [...suffixes, ...Object.keys(LANGUAGES)].find((each) => hasExtension(file, each));
  if (!suffix) return undefined;
  const [head = "", ...rest] = file.fileName.normalize().slice(0, -suffix.length).split(separator);
  const known = {
    name: rest.join(separator),
    language: suffixes.includes(suffix) ? undefined : LANGUAGES[suffix],
    file,
  };
  if (head === repeatable_prefix && rest.length > 0) return { ...known, kind: "repeatable", written: "" };

  for (const [kind, start] of [
    ["undo", undo_prefix],
    ["baseline", baseline_prefix],
    ["versioned", prefix],
  ] as const) {
    const version = head.startsWith(start) ? head.slice(start.length) : "";
    if (/^\d+(?:[._]\d+)*$/.test(version)) return { ...known, kind, written: version.replaceAll("_", ".") };
  }
  return undefined;
}

/** Equal for versions that Flyway takes to be equal, such as 1.0 and 001. */
export function valueOfVersion(written: string): string {
  return written
    .split(".")
    .map(canonicalVersion)
    .join(".")
    .replace(/(?:\.0)+$/, "");
}

/** It has no version, so its description stands for one. */
export function repeatableVersion(description: string): string {
  return `R__${description.replaceAll(" ", "_")}`;
}

/** It may have the version of a versioned one. */
export function baselineVersion(written: string): string {
  return `B${written}`;
}
