import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { DIALECT_NAMES, type DialectName } from "@/lib/core/dialect-name";
import { messageOf, toProblem, usageError } from "@/lib/core/errors";
import { Secret } from "@/lib/core/secret";
import { type Address, parseAddress } from "./address";
import { readConfigFile } from "./config-file";
import { type Config, configShape } from "./config-shape";
import { CONFIG_FILE, environmentOf, hasConfig, type Project, RAILS_CONFIG_FILE } from "./project";
import { type ImportedEntry, importFiles, usualImports } from "./rails/import-files";
import { resolveDatabases } from "./resolve-databases";
import { review } from "./review";
import { type Expand, expand, readVariables, type Variables } from "./variables";

export async function loadProject(folder: string): Promise<Project> {
  const root = resolve(folder);
  if (!hasConfig(root)) {
    throw usageError(
      "no_config",
      `${root} has no ${CONFIG_FILE} and no ${RAILS_CONFIG_FILE}.`,
      "Write one with: signalbox init\nOr name another folder with --project, or look around first with: signalbox demo",
    );
  }
  const variables = readVariables(root);
  const fill: Expand = (text) => expand(text, variables);
  const { config, imported } = await readWithImports(root, variables);
  const { databases, targets, fleets, skipped } = resolveDatabases({ root, config, fill }, imported);

  const unused = new Set(skipped.filter(({ isIntended }) => isIntended).map(({ target }) => target));
  const environments = [
    ...imported.filter(({ target }) => !unused.has(target)).map(({ target }) => environmentOf(target)),
    ...Object.values(config.databases).flatMap((database) => Object.keys(database.targets)),
  ];
  const scratch = resolveScratch(config, fill);
  return {
    root,
    environments: [...new Set(environments)],
    databases,
    targets,
    fleets,
    skipped,
    enabledRules: config.hazards.enable,
    scratch,
    unsetScratch: DIALECT_NAMES.filter((dialect) => config.scratch?.[dialect] && !scratch[dialect]),
    webhooks: Object.entries(config.webhooks).map(([name, { url, secret, events }]) => ({
      name,
      events,
      resolve: () => ({ url: new Secret(fill(url)), secret: new Secret(fill(secret)) }),
    })),
  };
}

async function readWithImports(
  root: string,
  variables: Variables,
): Promise<{ config: Config; imported: ImportedEntry[] }> {
  const file = join(root, CONFIG_FILE);
  if (!existsSync(file)) {
    return {
      config: configShape.parse({}),
      imported: await importFiles(root, usualImports(root), variables),
    };
  }
  const config = readConfigFile(file, (data) => review(data, root));
  if (config.import.length === 0) return { config, imported: [] };

  const paths = config.import.map((path) => resolve(root, expand(path, variables)));
  const imported = await importFiles(root, paths, variables);
  const environments = imported.map(({ target }) => environmentOf(target));
  return { config: readConfigFile(file, (data) => review(data, root, environments)), imported };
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
