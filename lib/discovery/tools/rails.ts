import { posix } from "node:path";
import { type Entry, entriesOf } from "@/lib/config/rails/entries";
import { parseYaml } from "@/lib/config/rails/parse-yaml";
import { SIDE_FILE, sideNameOf, textIn } from "@/lib/config/rails/rails-file";
import type { ForEachDialect } from "@/lib/core/dialect-name";
import { dialectOfEngine } from "../engines";
import { pathFrom, type Repository } from "../repository";
import { reference, UNKNOWN } from "../template";
import { type Connection, type ToolSetup, urlOfParts } from "../tool-setup";

const EXAMPLE = /^database\.(?:yml\.(?:example|sample|template|dist)|(?:example|sample)\.yml)$/;
const TLS_KEY: ForEachDialect<string> = { postgres: "sslmode", mysql: "ssl_mode" };

/** Keep a template whole while the file is read as YAML. */
const MASK = /erb-([0-9a-f]*)-/g;

/** One for each database of the application whose `config` folder this is. */
export function railsSetups(repository: Repository, folder: string): ToolSetup[] {
  if (posix.basename(folder) !== "config") return [];
  const home = posix.dirname(folder);
  // Other frameworks have a config/database.yml too.
  if (!["db/migrate", "db/schema.rb", "config/application.rb"].some((path) => exists(repository, home, path)))
    return [];

  const [main] = [
    ...repository.filesNamed(folder, /^database\.yml$/),
    ...repository.filesNamed(folder, EXAMPLE),
  ];
  const sides = repository
    .filesNamed(folder, SIDE_FILE)
    .filter((file) => exists(repository, home, `db_${sideNameOf(file)}`));
  return main ? [main, ...sides].flatMap((file) => setupsIn(repository, home, file)) : [];
}

function exists(repository: Repository, home: string, path: string): boolean {
  return repository.isFolder(pathFrom(home, path)) || repository.isFile(pathFrom(home, path));
}

function setupsIn(repository: Repository, home: string, file: string): ToolSetup[] {
  const sideName = sideNameOf(file);
  const entries = readEntries(repository, file, sideName).filter(isMigrated);
  const names = new Set(entries.length > 0 ? entries.map(({ name }) => name) : [sideName ?? "primary"]);
  return [...names].map((name) => {
    const own = entries.filter((entry) => entry.name === name);
    const paths = own
      .flatMap(({ settings }) => settings.migrations_paths ?? [])
      .map((path) => unmask(String(path)));
    const usual = sideName ? `db_${sideName}/migrate` : "db/migrate";
    return {
      format: "rails",
      file,
      home,
      name,
      folders: [...new Set(paths.length > 0 ? paths : [usual])].map((path) => pathFrom(home, path)),
      connections: own.map((entry) => connectionOf(file, entry)),
      notes:
        own.length === 0
          ? [`${file} shows no connection unless it is run, so its environments are not known.`]
          : [],
      isImportable: !EXAMPLE.test(posix.basename(file)),
    };
  });
}

/** None where ERB shapes the file so much that it is not YAML without running it. */
function readEntries(repository: Repository, path: string, sideName: string | undefined): Entry[] {
  const text = withoutErb(repository.read(path) ?? "");
  try {
    const file = { path, shownAs: path, text, sideName, app: "", environment: "", variables: {} };
    return entriesOf(file, parseYaml(text, path));
  } catch {
    return [];
  }
}

function withoutErb(text: string): string {
  const mask = (code: string) => `erb-${Buffer.from(templateOf(code.trim())).toString("hex")}-`;
  return text.replace(/<%(=?)(.*?)-?%>/gs, (_tag, prints, code) => (prints ? mask(code) : ""));
}

function templateOf(code: string): string {
  const lookUp = /^ENV(?:\[|\.fetch[( ])\s*["'](\w+)["']\s*(?:[\])]\s*)?(?:\.presence\s*)?/;
  const [read = "", name] = lookUp.exec(code) ?? [];
  const [, fallback] = /^(?:,|\|\||\{)\s*(?:["']([^"'#]*)["']|(?=\d))/.exec(code.slice(read.length)) ?? [];
  return name ? reference(name, fallback ?? /^\W+(\d+)\W*$/.exec(code.slice(read.length))?.[1]) : UNKNOWN;
}

function unmask(text: string): string {
  return text.replace(MASK, (_mask, hex: string) => Buffer.from(hex, "hex").toString());
}

function isMigrated({ settings }: Entry): boolean {
  const isDatabase = "database" in settings || "url" in settings;
  return isDatabase && settings.replica !== true && settings.database_tasks !== false;
}

function connectionOf(file: string, { environment, settings }: Entry): Connection {
  const read = (...keys: string[]) => {
    const text = textIn(settings, ...keys);
    return text && unmask(text);
  };
  const scheme = read("adapter") ?? UNKNOWN;
  const url = read("url");
  if (url) return { environment, file, url };

  const [mode, socket] = [read("sslmode", "ssl_mode"), read("socket")];
  const modeKey = TLS_KEY[dialectOfEngine(scheme) ?? "postgres"];
  const query = [mode && `${modeKey}=${mode}`, socket && `socket=${socket}`].filter(Boolean).join("&");
  const parts = { scheme, host: read("host"), port: read("port"), database: read("database"), query };
  return {
    environment,
    file,
    url: urlOfParts(parts),
    user: read("username", "user"),
    password: read("password"),
  };
}
