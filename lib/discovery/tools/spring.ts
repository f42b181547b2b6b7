import { posix } from "node:path";
import { parseAllDocuments } from "yaml";
import { dialectOfEngine, engineOfUrl } from "../engines";
import { DEVELOPMENT, environmentNamed } from "../environments";
import { pathFrom, type Repository } from "../repository";
import { bounded, isKnown, reference, UNKNOWN, withDefaults } from "../template";
import type { Connection, ToolSetup } from "../tool-setup";
import { flywaySettings, notesOnSettings } from "./flyway-settings";
import { below, flatten, itemsOf, mapValues, type Properties, parseProperties, property } from "./properties";

const CONFIG = /^application(?:-([\w-]+))?\.(?:properties|ya?ml)$/;
const RESOURCES = /^(.*?)\/?src\/main\/resources(?:\/config)?$/;

/** A file, or one document of it. */
interface Part {
  readonly file: string;
  readonly profile?: string;
  readonly properties: Properties;
}

/** Flyway as Spring Boot runs it. Each profile with a datasource of its own is an environment. */
export function springSetups(repository: Repository, folder: string): ToolSetup[] {
  const [, module] = RESOURCES.exec(folder) ?? [];
  const parts =
    module === undefined
      ? []
      : repository.filesNamed(folder, CONFIG).flatMap((file) => partsOf(repository, file));
  const common = parts.filter(({ profile }) => !profile);
  const profiles = parts.filter(({ profile }) => profile);
  const [first] = [...common, ...profiles];
  if (!first) return [];

  const shared: Properties = Object.assign({}, ...common.map(({ properties }) => properties));
  const connections = [...profiles, ...common].flatMap((part) => connectionOf(part, shared));
  const settings = below(resolved(shared), "spring.flyway");
  const home = module || ".";
  const folders = foldersOf(home, settings, connections);
  const ofProfiles = profiles
    .filter(({ properties }) => Object.keys(properties).some(isFlywaySetting))
    .map(({ file }) => `${file} has Flyway settings for one profile, which were not taken over.`);
  const notes = [...ofProfiles, ...notesOnSettings(settings, first.file)];
  return [
    { format: "flyway", file: first.file, home, folders, connections, notes, ...flywaySettings(settings) },
  ];
}

function isFlywaySetting(key: string): boolean {
  return /^spring\.flyway\.(?!(?:url|user|password|enabled)$|clean|baseline|validate)/.test(key);
}

function partsOf(repository: Repository, file: string): Part[] {
  const documents = repository.parse(
    file,
    file.endsWith(".properties") ? propertiesDocuments : yamlDocuments,
  );
  return (documents ?? []).map((properties) => {
    const named = property(properties, "spring.config.activate.on-profile") ?? properties["spring.profiles"];
    return { file, profile: CONFIG.exec(posix.basename(file))?.[1] ?? itemsOf(named)[0], properties };
  });
}

function propertiesDocuments(text: string): Properties[] {
  return text.split(/^[#!]---$/m).map(parseProperties);
}

function yamlDocuments(text: string): Properties[] {
  // Maven fills in @name@ before Spring reads the file, which until then is not YAML.
  const filled = text.replace(/(?<=:[ \t]+)@[\w.-]+@/g, () => reference("maven.property"));
  return parseAllDocuments(filled, { merge: true, uniqueKeys: false, logLevel: "silent" }).map((document) => {
    if (document.errors.length > 0) throw new Error("It is not YAML.");
    return flatten(document.toJS() ?? {});
  });
}

function resolved(properties: Properties): Properties {
  return mapValues(properties, (value) => resolve(value, properties));
}

/** `${NAME:default}` is a variable, and `${some.key}` another property. */
function resolve(value: string, properties: Properties, depth = 0): string {
  const placeholder = /\$\{([\w.-]+)(?::((?:[^{}]|\{[^{}]*\})*))?\}/g;
  const inner = (text: string | undefined) =>
    text === undefined || depth > 3 ? undefined : resolve(text, properties, depth + 1);
  const filled = value.replace(placeholder, (_match, name: string, fallback: string | undefined) => {
    if (Object.hasOwn(properties, name)) return inner(properties[name]) ?? UNKNOWN;
    return /^[A-Za-z_]\w*$/.test(name) ? reference(name, inner(fallback)) : (inner(fallback) ?? UNKNOWN);
  });
  return bounded(filled);
}

function connectionOf({ file, profile, properties: own }: Part, shared: Properties): Connection[] {
  const isOfLogin = (key: string) =>
    /^spring\.(?:datasource|flyway)\.(?:url|user|username|password)$/.test(key);
  const all = { ...shared, ...own };
  const read = (...keys: string[]) => {
    const value = keys.map((key) => all[`spring.${key}`]).find((each) => each !== undefined);
    return value && resolve(value, all);
  };
  const url = read("flyway.url", "datasource.url");
  if (!url || !Object.keys(own).some(isOfLogin)) return [];
  return [
    {
      environment: profile ? environmentNamed(profile) : DEVELOPMENT,
      file,
      url,
      user: read("flyway.user", "datasource.username"),
      password: read("flyway.password", "datasource.password"),
    },
  ];
}

function foldersOf(home: string, settings: Properties, connections: readonly Connection[]): string[] {
  const vendor = connections.map(({ url }) => engineOfUrl(withDefaults(url))).find(dialectOfEngine);
  return itemsOf(withDefaults(property(settings, "locations") ?? "db/migration"))
    .map((location) => location.replace("{vendor}", vendor ?? UNKNOWN).replace(/\/\*+$/, ""))
    .filter(isKnown)
    .map((location) => {
      const base = location.startsWith("filesystem:") ? home : posix.join(home, "src/main/resources");
      return pathFrom(base, location.replace(/^(?:filesystem|classpath\*?):/, ""));
    });
}
