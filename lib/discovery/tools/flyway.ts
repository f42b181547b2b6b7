import { posix } from "node:path";
import { parse as parseToml } from "smol-toml";
import { DEVELOPMENT, environmentIn, environmentNamed } from "../environments";
import { locate } from "../locate";
import type { Repository } from "../repository";
import { reference, UNKNOWN } from "../template";
import type { Connection, ToolSetup } from "../tool-setup";
import { flywaySettings, notesOnSettings } from "./flyway-settings";
import { below, flatten, itemsOf, mapValues, type Properties, parseProperties, property } from "./properties";

const CONFIG = /^flyway(?:[._-][\w.-]+)?\.(?:conf|toml|properties)(?:\.(?:example|sample|template))?$/;

/** Flyway Desktop's throwaway databases. */
const NOT_TARGETS = /^(?:shadow|build|check)$/;

export function flywaySetups(repository: Repository, folder: string): ToolSetup[] {
  // flyway.user.toml holds one person's own passwords, and no settings.
  const files = repository.filesNamed(folder, CONFIG).filter((file) => !file.endsWith(".user.toml"));
  const home = /^(?:conf|config)$/.test(posix.basename(folder)) ? posix.dirname(folder) : folder;
  return files.map((file) => {
    const properties = repository.parse(file, /\.toml/.test(file) ? readToml : readConf) ?? {};
    const environments = environmentsIn(properties, environmentIn(posix.basename(file)) ?? DEVELOPMENT);
    const chosen = below(properties, `environments.${properties["flyway.environment"] ?? "default"}`);
    const settings = { ...(environments[0]?.[1] ?? {}), ...below(properties, "flyway"), ...chosen };
    const locations = itemsOf(property(settings, "locations") ?? "sql");
    return {
      format: "flyway",
      file,
      home,
      folders: locations.flatMap((location) => locateFolder(repository, folder, home, location)),
      connections: environments.flatMap(([environment, own]) => connectionOf(environment, file, own)),
      notes: notesOnSettings(settings, file),
      ...flywaySettings(settings),
    };
  });
}

function readConf(text: string): Properties {
  // Flyway takes a backslash as it is, but for one that ends a line.
  return parseProperties(text.replace(/\\(?!\n)/g, "\\\\"));
}

/** `${env.NAME}` is a variable. The other resolvers fetch from a vault. */
function readToml(text: string): Properties {
  return mapValues(flatten(parseToml(text)), (value) =>
    value.replace(/\$\{(\w+)\.([^}]*)\}/g, (_match, resolver, name) =>
      resolver === "env" ? reference(name) : UNKNOWN,
    ),
  );
}

function environmentsIn(properties: Properties, usual: string): [string, Properties][] {
  const all = below(properties, "environments");
  const names = new Set(Object.keys(all).map((key) => key.replace(/\..*/s, "")));
  const named = [...names]
    .filter((name) => name && !NOT_TARGETS.test(name))
    .map((name): [string, Properties] => [
      name === "default" ? usual : environmentNamed(name),
      below(all, name),
    ]);
  return [...named, [usual, below(properties, "flyway")]];
}

function connectionOf(environment: string, file: string, { url, user, password }: Properties): Connection[] {
  return url ? [{ environment, file, url, user, password }] : [];
}

function locateFolder(repository: Repository, folder: string, home: string, location: string): string[] {
  const path = location.replace(/^(?:filesystem|classpath):/, "").replace(/\/\*+$/, "");
  // In Flyway's container, the project's folder is mounted below /flyway.
  const written = path.replace(/^\/flyway\/(?:project\/)?/, "");
  const tried = [folder, home, posix.join(home, "src/main/resources")].flatMap((each) =>
    locate(repository, each, written),
  );
  return [tried.find((each) => repository.isFolder(each)) ?? tried.slice(0, 1)].flat();
}
