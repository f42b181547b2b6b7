import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import type { DialectName } from "@/lib/core/dialect-name";
import type { Secret } from "@/lib/core/secret";
import type { Address } from "./address";
import type { FlywayConfig, WEBHOOK_EVENTS } from "./config-shape";

export const CONFIG_FILE = "signalbox.yml";
export const RAILS_CONFIG_FILE = "config/database.yml";

export interface Project {
  readonly root: string;
  /** In the order that they first appear. */
  readonly environments: readonly string[];
  readonly databases: readonly Database[];
  readonly targets: readonly Target[];
  readonly fleets: readonly Fleet[];
  /** Configured, but not usable as things stand. */
  readonly skipped: readonly SkippedTarget[];
  readonly scratch: Readonly<Partial<Record<DialectName, Address>>>;
  /** The dialects whose `scratch` comes to nothing, for want of a variable. */
  readonly unsetScratch?: readonly DialectName[];
  readonly webhooks: readonly Webhook[];
  /** The hazard rules that are off unless they are named. */
  readonly enabledRules?: readonly string[];
}

export interface Webhook {
  readonly name: string;
  readonly events: readonly (typeof WEBHOOK_EVENTS)[number][];
  /** Throws if a variable is not set, so that only its own deliveries fail. Slack's URLs are secrets too. */
  resolve(): { readonly url: Secret; readonly secret: Secret };
}

export interface Database {
  readonly name: string;
  /** Absolute paths. None for a database that is only inspected. */
  readonly migrationFolders: readonly string[];
  readonly format?: string;
  readonly historyTable?: string;
  readonly historySchema?: string;
  readonly rails?: RailsSettings;
  readonly flyway?: Omit<FlywayConfig, "placeholders">;
  readonly schemaFile?: string;
  readonly seedsFile?: string;
  /** It comes from a database.yml. Its folders and files are then by convention, and need not exist yet. */
  readonly isImported?: boolean;
  readonly drift?: DriftSettings;
}

export interface DriftSettings {
  /** How often the dashboard checks. Zero for never. */
  readonly everySeconds: number;
  readonly ignore: readonly string[];
  readonly ignoreGrants: boolean;
}

export interface RailsSettings {
  /** Without an application, the bundled ActiveRecord runs the migrations. */
  readonly app?: string;
  readonly env: Readonly<Record<string, string>>;
  /** For one migration in rehearsal. Zero for none. */
  readonly timeLimitSeconds?: number;
}

/** A setting of a session. Null stands for the server's default. */
export type VariableValue = string | number | boolean | null;

/** How `create` makes a database. */
export interface Creation {
  readonly encoding?: string;
  readonly collation?: string;
  readonly ctype?: string;
  readonly template?: string;
}

export interface Target {
  /** Such as `shop@production`. */
  readonly name: string;
  readonly database: Database;
  readonly environment: string;
  readonly address: Address;
  readonly replica?: Address;
  /** Beyond this, reads go to the primary. */
  readonly maxLagSeconds?: number;
  readonly limits?: ConnectionLimits;
  readonly tenant?: Tenant;
  /** Its history is kept in the store, and it has no table for that. */
  readonly isHistoryKept?: boolean;
  /** Reads such a history. Whoever opens the project gives this, since the engine knows nothing of the store. */
  readKeptHistory?(target: string): Promise<KeptEntry[]>;
  readonly afterConnect: readonly string[];
  readonly searchPath?: readonly string[];
  /** What the database's tool fills into its migrations here. */
  readonly placeholders?: Readonly<Record<string, Placeholder>>;
  /** In the environment or in the project's `.env`. */
  isVariableSet?(name: string): boolean;
  /** The schema that its host demands for extensions. */
  readonly extensionSchema?: string;
  readonly variables?: Readonly<Record<string, VariableValue>>;
  /** MySQL's storage engine for tables that name none. */
  readonly engine?: string;
  readonly creation?: Creation;
  /** From its entry in database.yml: the settings for Active Record's adapter that no other field holds. */
  readonly adapterOptions?: Readonly<Record<string, unknown>>;
  /** How many bytes of its rows a rehearsal may copy. */
  readonly copyLimit?: number;
  /** For all the checks on rows before a run. Zero for no checks. */
  readonly checkSeconds?: number;
  /** How often a run tries again for a lock that it did not get in time. */
  readonly lockRetries?: number;
  readonly approvalsNeeded: number;
  readonly authorMayApprove?: boolean;
  /** The environment that must have a migration before this target gets it. */
  readonly after?: string;
}

export type Placeholder = { readonly value: string } | WithheldPlaceholder;

/** One whose value must not end up in a plan. */
export interface WithheldPlaceholder {
  /** Why. A whole clause. */
  readonly withheld: string;
  /** Only for a checksum. */
  reveal?(): string;
}

export interface KeptEntry {
  readonly version: string;
  readonly name: string;
  readonly checksum?: string;
}

export interface ConnectionLimits {
  readonly perServer: number;
  readonly total: number;
  readonly idleSeconds: number;
}

/** A target that stands for many. Its database's name, or its first schema's, holds `{tenant}`. */
export interface Fleet extends Target {
  readonly tenants: TenantListing;
  readonly rollout: { readonly canary: number; readonly parallel: number; readonly maxFailures: number };
}

export type TenantListing = { readonly names: readonly string[] } | { readonly like: string } | TenantQuery;

export interface TenantQuery {
  readonly query: string;
  readonly on: Target;
}

export interface Tenant {
  readonly name: string;
  /** The name of the target that it is one of. */
  readonly fleet: string;
  /** For one that is a schema, and not a database. */
  readonly schema?: string;
  /** Only asking this shows whether there is such a tenant. */
  readonly listedBy?: TenantQuery;
}

export interface SkippedTarget {
  readonly target: string;
  readonly reason: string;
  readonly nextStep?: string;
  /** It is not meant to be used, as a replica is not, and so is no fault. */
  readonly isIntended?: boolean;
}

export function targetName(database: string, environment: string): string {
  return `${database}@${environment}`;
}

export function environmentOf(target: string): string {
  return target.slice(target.lastIndexOf("@") + 1);
}

/** Whether a policy stands between it and a change. */
export function isProtected({ approvalsNeeded, after }: Pick<Target, "approvalsNeeded" | "after">): boolean {
  return approvalsNeeded > 0 || after !== undefined;
}

export function hasConfig(folder: string): boolean {
  return [CONFIG_FILE, RAILS_CONFIG_FILE].some((file) => existsSync(join(folder, file)));
}

export function emptyProject(folder: string): Project {
  return {
    root: resolve(folder),
    environments: [],
    databases: [],
    targets: [],
    fleets: [],
    skipped: [],
    scratch: {},
    webhooks: [],
  };
}
