import { basename } from "node:path";
import type { Variables } from "../variables";

/** A database.yml, and what Rails would know while it reads it. */
export interface RailsFile {
  readonly path: string;
  readonly shownAs: string;
  readonly text: string;
  /** The folder that Rails.root would be. */
  readonly app: string;
  /** `stats`, for config/database_stats.yml. */
  readonly sideName?: string;
  /** The current one, which alone takes DATABASE_URL. */
  readonly environment: string;
  readonly variables: Variables;
}

export type Settings = Readonly<Record<string, unknown>>;

export function isMap(value: unknown): value is Settings {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Undefined where it is blank, as ERB leaves a value whose variable is not set. */
export function textIn(settings: Settings, ...keys: string[]): string | undefined {
  const given = keys.map((key) => settings[key]);
  const value = given.find((each) => each !== undefined && each !== null && each !== "");
  return value === undefined ? undefined : String(value);
}

export const SIDE_FILE = /^database_(\w+)\.ya?ml$/;

/** The database that a file such as database_stats.yml is for. */
export function sideNameOf(path: string): string | undefined {
  return SIDE_FILE.exec(basename(path))?.[1];
}
