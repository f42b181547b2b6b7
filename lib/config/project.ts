import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import type { DialectName } from "@/lib/core/dialect-name";
import type { Address } from "./address";

export const CONFIG_FILE = "signalbox.yml";

export interface Project {
  readonly root: string;
  /** In the order that they first appear. */
  readonly environments: readonly string[];
  readonly databases: readonly Database[];
  readonly targets: readonly Target[];
  /** Configured, but not usable as things stand. */
  readonly skipped: readonly SkippedTarget[];
  readonly scratch: Readonly<Partial<Record<DialectName, Address>>>;
}

export interface Database {
  readonly name: string;
  /** Absolute paths. None for a database that is only inspected. */
  readonly migrationFolders: readonly string[];
  readonly format?: string;
  readonly historyTable?: string;
  readonly rails?: RailsApplication;
  readonly schemaFile?: string;
  readonly drift?: DriftSettings;
}

export interface DriftSettings {
  /** How often the dashboard checks. Zero for never. */
  readonly everySeconds: number;
  readonly ignore: readonly string[];
  readonly ignoreGrants: boolean;
}

export interface RailsApplication {
  readonly app: string;
  readonly env: Readonly<Record<string, string>>;
}

export interface Target {
  /** Such as `shop@production`. */
  readonly name: string;
  readonly database: Database;
  readonly environment: string;
  readonly address: Address;
  readonly afterConnect: readonly string[];
  readonly searchPath?: readonly string[];
  /** The schema that its host demands for extensions. */
  readonly extensionSchema?: string;
  readonly approvalsNeeded: number;
}

export interface SkippedTarget {
  readonly target: string;
  readonly reason: string;
}

export function targetName(database: string, environment: string): string {
  return `${database}@${environment}`;
}

export function hasConfig(folder: string): boolean {
  return existsSync(join(folder, CONFIG_FILE));
}

export function emptyProject(folder: string): Project {
  return { root: resolve(folder), environments: [], databases: [], targets: [], skipped: [], scratch: {} };
}
