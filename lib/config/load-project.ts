import { join, resolve } from "node:path";
import { DIALECT_NAMES, type DialectName } from "@/lib/core/dialect-name";
import { messageOf, toProblem, usageError } from "@/lib/core/errors";
import { Secret } from "@/lib/core/secret";
import { type Address, parseAddress } from "./address";
import { readConfigFile } from "./config-file";
import type { Config, DatabaseConfig, TargetConfig } from "./config-shape";
import {
  CONFIG_FILE,
  type Database,
  hasConfig,
  type Project,
  type SkippedTarget,
  type Target,
  targetName,
} from "./project";
import { review } from "./review";
import { expand, readVariables } from "./variables";

type Expand = (text: string) => string;

export function loadProject(folder: string): Project {
  const root = resolve(folder);
  if (!hasConfig(root)) {
    throw usageError(
      "no_config",
      `${root} has no ${CONFIG_FILE}.`,
      "Write one, name another folder with --project, or look around first with: signalbox demo",
    );
  }
  const config = readConfigFile(join(root, CONFIG_FILE), (data) => review(data, root));
  const variables = readVariables(root);
  const fill: Expand = (text) => expand(text, variables);

  const resolved = Object.entries(config.databases).map(([name, database]) =>
    resolveDatabase({ name, root, config, fill }, database),
  );
  const named = Object.values(config.databases).flatMap(({ targets }) => Object.keys(targets));
  return {
    root,
    environments: [...new Set(named)],
    databases: resolved.map(({ database }) => database),
    targets: resolved.flatMap(({ targets }) => targets),
    skipped: resolved.flatMap(({ skipped }) => skipped),
    scratch: resolveScratch(config, fill),
    webhooks: Object.entries(config.webhooks).map(([name, { url, secret, events }]) => ({
      name,
      events,
      resolve: () => ({ url: new Secret(fill(url)), secret: new Secret(fill(secret)) }),
    })),
  };
}

interface Surroundings {
  readonly name: string;
  readonly root: string;
  readonly config: Config;
  readonly fill: Expand;
}

interface ResolvedDatabase {
  readonly database: Database;
  readonly targets: readonly Target[];
  readonly skipped: readonly SkippedTarget[];
}

/** A value that cannot be resolved takes out only the targets that need it. */
function resolveDatabase(around: Surroundings, written: DatabaseConfig): ResolvedDatabase {
  let database: Database = { name: around.name, migrationFolders: [] };
  const targets: Target[] = [];
  const skipped: SkippedTarget[] = [];
  for (const [environment, target] of Object.entries(written.targets)) {
    try {
      database = readDatabase(around, written);
      targets.push(readTarget(around, { database, environment }, target));
    } catch (error) {
      skipped.push({ target: targetName(around.name, environment), reason: messageOf(error) });
    }
  }
  return { database, targets, skipped };
}

function readDatabase({ name, root, fill }: Surroundings, written: DatabaseConfig): Database {
  const path = (text: string) => resolve(root, fill(text));
  const { rails, drift } = written;
  const env = Object.entries(rails?.env ?? {}).map(([key, value]) => [key, fill(value)]);
  return {
    name,
    migrationFolders: written.migrations.map(path),
    format: written.format,
    historyTable: written.history_table && fill(written.history_table),
    rails: rails && { app: path(rails.app), env: Object.fromEntries(env) },
    schemaFile: written.schema && path(written.schema),
    drift: { everySeconds: drift.every, ignore: drift.ignore, ignoreGrants: drift.ignore_grants },
  };
}

function readTarget(
  { config, fill }: Surroundings,
  { database, environment }: Pick<Target, "database" | "environment">,
  written: TargetConfig,
): Target {
  const address = parseAddress(fill(written.url));
  if (!address.database) throw usageError("bad_url", "the URL names no database.");
  const policy = config.environments[environment];
  const byDefault = /^prod/i.test(environment) ? 1 : 0;
  return {
    name: targetName(database.name, environment),
    database,
    environment,
    address,
    afterConnect: written.after_connect.map(fill),
    searchPath: written.search_path?.map(fill),
    extensionSchema: written.extension_schema && fill(written.extension_schema),
    approvalsNeeded: policy?.approvals ?? byDefault,
    authorMayApprove: policy?.author_may_approve,
    after: policy?.after,
  };
}

function resolveScratch(config: Config, fill: Expand): Project["scratch"] {
  const scratch: Partial<Record<DialectName, Address>> = {};
  for (const dialect of DIALECT_NAMES) {
    try {
      const url = fill(config.scratch?.[dialect] ?? "");
      if (url) scratch[dialect] = parseAddress(url);
    } catch (error) {
      // A laptop without the team's variable gets the local scratch server.
      if (toProblem(error).code === "unset_variable") continue;
      throw usageError("config_invalid", `scratch.${dialect} is not usable: ${messageOf(error)}`);
    }
  }
  return scratch;
}
