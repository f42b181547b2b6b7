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
  /** Digits with no leading zeros. */
  readonly version: string;
  readonly name: string;
}

export interface Migration extends MigrationName {
  readonly up: MigrationFile;
  /** The same as `up` where one file holds both directions. */
  readonly down?: MigrationFile;
}

/** One row of a history table. */
export interface HistoryEntry {
  /** As the table holds it. */
  readonly version: string;
  readonly name?: string;
  readonly checksum?: string;
}

export function canonicalVersion(version: string): string {
  return version.replace(/^0+(?=\d)/, "");
}

/** As numbers of any length, so 9 comes before 10. */
export function compareVersions(left: string, right: string): number {
  if (left.length !== right.length) return left.length - right.length;
  return Number(left > right) - Number(left < right);
}

export function labelOf({ version, name }: MigrationName): string {
  return [version, name].filter(Boolean).join("_");
}
