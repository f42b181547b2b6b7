import type { Row } from "./history/row";

export type Direction = "up" | "down";

export interface MigrationFile {
  readonly path: string;
  /** Its path for people: from the project's folder, where it lies inside it. */
  readonly shownAs: string;
  readonly text: string;
  /** Of the text, so that line endings and a byte order mark do not count. */
  readonly checksum: string;
}

export interface MigrationName {
  /** Unique in its source, with no leading zeros. Most are numbers. */
  readonly version: string;
  readonly name: string;
}

export interface Migration extends MigrationName {
  readonly up: MigrationFile;
  /** The same as `up` where one file holds both directions. */
  readonly down?: MigrationFile;
  /** What its tool writes into the history table for it. */
  readonly row: Row;
  /** What else than its files decides how it runs or is recorded, as text. */
  readonly aside?: string;
  /** It runs after all others, and again whenever it changes. */
  readonly isRepeatable?: boolean;
  /** It stands for all before it, on a database that has none of them. */
  readonly isBaseline?: boolean;
  /** Its tool is told never to run it. */
  readonly isSkipped?: boolean;
  /** Why only its own tool can run it. Completes a sentence whose subject is the migration. */
  readonly obstacle?: string;
}

/** What a history says of one migration. */
export interface HistoryEntry {
  /** That of its file, if it has one. It may have leading zeros. */
  readonly version: string;
  readonly name?: string;
  /** Equal to its file's unless that has been edited, whichever way the tool works out its own. */
  readonly checksum?: string;
  /** An outdated one is repeatable, and has changed. A baseline stands for a schema that no file builds. */
  readonly state?: "failed" | "outdated" | "baseline";
  /** What finds its rows. Null for one that has none, since a baseline covers it. */
  readonly where?: Row | null;
}

export function canonicalVersion(version: string): string {
  return version.replace(/^0+(?=\d)/, "");
}

/** Digits as numbers of any length, so 9 comes before 10, and 1.9 before 1.10. */
export function compareVersions(left: string, right: string): number {
  const [leftParts, rightParts] = [left.split("."), right.split(".")];
  for (const [index, part] of leftParts.entries()) {
    const order = compareNumbers(canonicalVersion(part), canonicalVersion(rightParts[index] ?? ""));
    if (order !== 0) return order;
  }
  return leftParts.length - rightParts.length;
}

function compareNumbers(left: string, right: string): number {
  return left.length - right.length || compareTexts(left, right);
}

/** By code unit, as tools sort file names, and not by any language's rules. */
export function compareTexts(left: string, right: string): number {
  return Number(left > right) - Number(left < right);
}

export function byVersion<Item extends { readonly version: string }>(items: readonly Item[]): Item[] {
  return items.toSorted((left, right) => compareVersions(left.version, right.version));
}

export function labelOf({ version, name }: MigrationName): string {
  return [version, name].filter(Boolean).join("_");
}
