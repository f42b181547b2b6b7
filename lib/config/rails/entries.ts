import { messageOf } from "@/lib/core/errors";
import { splitUrl } from "../address";
import { NAME } from "../config-shape";
import { isMap, type RailsFile, type Settings, textIn } from "./rails-file";

export interface Entry {
  readonly environment: string;
  readonly name: string;
  /** Rails gives it schema.rb and the seeds. */
  readonly isMain: boolean;
  readonly settings: Settings;
  /** Why its settings are not known. A whole clause. */
  readonly failure?: string;
}

/** Rails takes these for environments too, but they are only there to be merged. */
const TEMPLATES = ["default", "defaults", "shared"];

export function entriesOf(file: RailsFile, data: Settings): Entry[] {
  const shared = isMap(data.shared) ? data.shared : {};
  const environments = Object.entries(data).filter(([name]) => !TEMPLATES.includes(name) && NAME.test(name));
  return environments.flatMap(([environment, value]) => {
    const databases = databasesIn(typeof value === "string" ? { url: value } : value, file);
    const main = databases.find(([name]) => name === "primary") ?? databases[0];
    return databases.map(([name, own]) => {
      const inherited = hasSeveral(shared) ? shared[name] : shared;
      const settings = { ...(isMap(inherited) && inherited), ...own };
      return { environment, name, isMain: name === main?.[0], settings };
    });
  });
}

function databasesIn(value: unknown, { sideName }: RailsFile): [string, Settings][] {
  if (!isMap(value)) return [];
  if (!hasSeveral(value)) return [[sideName ?? "primary", value]];
  return Object.entries(value).flatMap(([name, own]) => (isMap(own) && NAME.test(name) ? [[name, own]] : []));
}

function hasSeveral(environment: Settings): boolean {
  const values = Object.values(environment);
  return values.length > 0 && values.every(isMap);
}

/** With each URL, from the file or from a variable, laid over the keys beside it. */
export function withUrls(file: RailsFile, entries: readonly Entry[]): Entry[] {
  const { environment, sideName = "primary" } = file;
  const isImplied = !entries.some((entry) => entry.environment === environment) && urlFor(file, sideName);
  const implied = isImplied ? [{ environment, name: sideName, isMain: true, settings: {} }] : [];
  return [...entries, ...implied].map((entry) => withUrl(file, entry)).filter(isDatabase);
}

function urlFor({ variables }: RailsFile, name: string): string | undefined {
  const own = variables[`${name.toUpperCase()}_DATABASE_URL`];
  return own || (name === "primary" ? variables.DATABASE_URL : undefined);
}

function withUrl(file: RailsFile, entry: Entry): Entry {
  const fromVariable = entry.environment === file.environment ? urlFor(file, entry.name) : undefined;
  const url = textIn(entry.settings, "url") ?? fromVariable;
  if (!url || entry.failure) return entry;
  try {
    return { ...entry, settings: { ...entry.settings, ...settingsOfUrl(url) } };
  } catch (error) {
    return { ...entry, failure: messageOf(error) };
  }
}

function settingsOfUrl(url: string): Settings {
  const [, fileScheme] = /^(sqlite3|jdbc):/.exec(url) ?? [];
  if (fileScheme) return { adapter: fileScheme };
  const { scheme, user, query, ...rest } = splitUrl(url);
  const parts = Object.entries({ ...rest, username: user, adapter: scheme }).filter(([, value]) => value);
  return { ...Object.fromEntries(parts), ...query };
}

/** An anchor for other entries to merge may have any name. It is told by naming no database. */
function isDatabase({ environment, settings, failure }: Entry): boolean {
  const isUsual = ["development", "test", "staging", "production"].includes(environment);
  return isUsual || failure !== undefined || "database" in settings || "url" in settings;
}
