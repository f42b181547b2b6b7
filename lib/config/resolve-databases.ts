import { resolve } from "node:path";
import { messageOf, usageError } from "@/lib/core/errors";
import { type Address, parseAddress } from "./address";
import { type Config, type RailsConfig, type TargetConfig, UNWRITTEN_DATABASE } from "./config-shape";
import { resolvePlaceholders } from "./placeholders";
import {
  type Database,
  environmentOf,
  isProtected,
  type Project,
  type RailsSettings,
  type SkippedTarget,
  type Target,
  targetName,
} from "./project";
import type { Reach } from "./rails/entry-reach";
import type { ImportedEntry } from "./rails/import-files";
import type { Layout } from "./rails/layout";
import { resolveFleet } from "./resolve-fleet";
import { TENANT } from "./tenants";
import { type Expand, isSet } from "./variables";

interface Surroundings {
  readonly root: string;
  readonly config: Config;
  readonly fill: Expand;
}

type Resolved = Pick<Project, "databases" | "targets" | "fleets" | "skipped">;

const USUAL_COPY_LIMIT = 10e6;

/** A target as it is written or imported. */
interface Candidate {
  readonly database: string;
  readonly target: string;
  readonly layout?: Layout;
  readonly written?: TargetConfig;
  reach(): Reach | Omit<SkippedTarget, "target">;
}

/** What signalbox.yml says wins over what is imported. */
export function resolveDatabases(around: Surroundings, imported: readonly ImportedEntry[]): Resolved {
  const candidates: Candidate[] = [
    ...imported.map((entry) => ({ ...entry, reach: () => entry.reach })),
    ...writtenCandidates(around, imported),
  ];
  const unique = [...new Map(candidates.map((each) => [each.target, each])).values()];
  const outcomes = unique.map((candidate) => ({ candidate, outcome: resolveTarget(around, candidate) }));

  const inUse = outcomes.filter(({ outcome }) => !("reason" in outcome && outcome.isIntended));
  const names = [
    ...inUse.map(({ candidate }) => candidate.database),
    ...Object.keys(around.config.databases),
  ];
  const layoutOf = (name: string) => unique.find(({ database }) => database === name)?.layout;
  const usable = outcomes.flatMap(({ candidate: { written }, outcome }) =>
    "address" in outcome ? [{ written, target: outcome }] : [],
  );
  const targets = usable.filter(({ written }) => !written?.tenants).map(({ target }) => target);
  const fleets = usable.flatMap(({ written, target }) =>
    written?.tenants ? [resolveFleet(target, written, targets)] : [],
  );
  return {
    databases: [...new Set(names)].map((name) => databaseOrBare(around, name, layoutOf(name))),
    targets,
    fleets: fleets.filter((fleet) => "address" in fleet),
    skipped: [...outcomes.map(({ outcome }) => outcome), ...fleets].filter((outcome) => "reason" in outcome),
  };
}

function writtenCandidates(around: Surroundings, imported: readonly ImportedEntry[]): Candidate[] {
  return Object.entries(around.config.databases).flatMap(([database, { targets }]) =>
    Object.entries(targets).map(([environment, written]) => {
      const target = targetName(database, environment);
      const entry =
        imported.find((each) => each.target === target) ??
        imported.find((each) => each.database === database);
      return { database, target, layout: entry?.layout, written, reach: () => readReach(around, written) };
    }),
  );
}

/** A value that cannot be resolved takes out only the targets that need it. */
function resolveTarget(around: Surroundings, candidate: Candidate): Target | SkippedTarget {
  const { database, target, layout } = candidate;
  try {
    const reach = candidate.reach();
    if ("reason" in reach) return { target, ...reach };
    const resolved = withTableIn(reach.address, readDatabase(around, database, layout));
    requireHistoryWithin(reach.address, resolved);
    return {
      ...targetOf(around, resolved, environmentOf(target), reach),
      placeholders: placeholdersOf(around, candidate),
      isVariableSet: (name) => isSet(name, around.fill),
    };
  } catch (error) {
    return { target, reason: messageOf(error) };
  }
}

/** On MySQL a schema is a database, and Signalbox touches none but the target. */
function requireHistoryWithin({ dialect, database }: Address, { historySchema }: Database): void {
  if (dialect !== "mysql" || !historySchema || historySchema === database) return;
  throw usageError(
    "config_invalid",
    `its history_schema is ${historySchema}, but on MySQL the history must be in the URL's database, ${database}.`,
  );
}

/** golang-migrate takes the name of its table from the URL. */
function withTableIn({ options }: Address, database: Database): Database {
  if (options["x-migrations-table-quoted"])
    throw usageError(
      "bad_url",
      "its URL has x-migrations-table-quoted. Use history_schema and history_table instead.",
    );
  const named = options["x-migrations-table"];
  return named && !database.historyTable ? { ...database, historyTable: named } : database;
}

function placeholdersOf({ config, fill }: Surroundings, { database, written }: Candidate) {
  const { flyway, goose } = config.databases[database] ?? UNWRITTEN_DATABASE;
  return resolvePlaceholders({ ...flyway?.placeholders, ...goose?.env, ...written?.placeholders }, fill);
}

/** Its targets say what is wrong with it. */
function databaseOrBare(around: Surroundings, name: string, layout: Layout | undefined): Database {
  try {
    return readDatabase(around, name, layout);
  } catch {
    return { name, migrationFolders: [] };
  }
}

function readDatabase(around: Surroundings, name: string, layout: Layout | undefined): Database {
  const { root, config, fill } = around;
  const written = config.databases[name] ?? UNWRITTEN_DATABASE;
  const path = (text: string) => resolve(root, fill(text));
  const { migrations, drift } = written;
  const keepsFolders = layout && migrations.length === 0;
  const rails = written.rails ?? (layout && config.rails);
  return {
    name,
    migrationFolders: keepsFolders ? layout.migrationFolders : migrations.map(path),
    format: written.format ?? (keepsFolders ? "rails" : undefined),
    historyTable: written.history_table && fill(written.history_table),
    historySchema: written.history_schema && fill(written.history_schema),
    rails: rails && readRails(around, rails),
    flyway: written.flyway,
    schemaFile: written.schema ? path(written.schema) : layout?.schemaFile,
    seedsFile: written.seeds ? path(written.seeds) : layout?.seedsFile,
    isImported: layout !== undefined,
    drift: { everySeconds: drift.every, ignore: drift.ignore, ignoreGrants: drift.ignore_grants },
  };
}

function readRails({ root, fill }: Surroundings, { app, env, time_limit }: RailsConfig): RailsSettings {
  return {
    app: app && resolve(root, fill(app)),
    env: Object.fromEntries(Object.entries(env).map(([key, value]) => [key, fill(value)])),
    timeLimitSeconds: time_limit,
  };
}

function readReach({ fill }: Surroundings, written: TargetConfig): Reach {
  const address = parseAddress(fill(written.url));
  if (!address.database) throw usageError("bad_url", "the URL names no database.");
  const hasPlaceholder = [address.database, ...(written.search_path ?? [])].some((text) =>
    text.includes(TENANT),
  );
  if (hasPlaceholder && !written.tenants)
    throw usageError("config_invalid", `it has ${TENANT}, but no tenants.`);
  const optional = (text: string | undefined) => text && fill(text);
  return {
    address,
    replica: written.replica ? replicaOf(address, fill(written.replica)) : undefined,
    maxLagSeconds: written.max_lag,
    isHistoryKept: written.history === "store" || undefined,
    afterConnect: written.after_connect.map(fill),
    searchPath: written.search_path?.map(fill),
    extensionSchema: optional(written.extension_schema),
    engine: written.engine,
    creation: {
      encoding: optional(written.encoding),
      collation: optional(written.collation),
      ctype: optional(written.ctype),
      template: optional(written.template),
    },
  };
}

function replicaOf(primary: Address, url: string): Address {
  const replica = parseAddress(url);
  if (replica.dialect !== primary.dialect)
    throw usageError("bad_url", "its replica is another kind of server.");
  return { ...replica, database: replica.database || primary.database };
}

function targetOf({ config }: Surroundings, database: Database, environment: string, reach: Reach): Target {
  const written = config.environments[environment];
  const policy = {
    approvalsNeeded: written?.approvals ?? (/^prod/i.test(environment) ? 1 : 0),
    authorMayApprove: written?.author_may_approve,
    after: written?.after,
  };
  const { per_server: perServer, total, idle } = config.connections;
  const copyRows = written?.copy_rows ?? !isProtected(policy);
  const copyLimit = copyRows === true ? USUAL_COPY_LIMIT : copyRows || 0;
  return {
    name: targetName(database.name, environment),
    database,
    environment,
    ...reach,
    ...policy,
    copyLimit,
    limits: { perServer, total, idleSeconds: idle },
    checkSeconds: written?.check_time,
    lockRetries: written?.lock_retries,
  };
}
