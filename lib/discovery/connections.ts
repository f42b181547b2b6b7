import { posix } from "node:path";
import { isDatabaseUrl } from "@/lib/config/address";
import { engineOfUrl, unsupportedEngine } from "./engines";
import { type EnvFile, fileWith } from "./env-files";
import { compareEnvironments, DEVELOPMENT, environmentIn, usualEnvironment } from "./environments";
import { isKnown, reference, soleVariable, UNKNOWN, variablesIn, withDefaults } from "./template";
import type { Connection, ToolSetup } from "./tool-setup";

/** A connection, and what the env files say of it. */
export interface Route extends Connection {
  readonly engine?: string;
  /** Its variables are another environment's too, and only this file tells them apart. */
  readonly isOfEnvFile?: boolean;
}

/** The variable that a tool takes when nothing names another. */
const USUAL_VARIABLES: Readonly<Record<string, string>> = { goose: "GOOSE_DBSTRING", flyway: "FLYWAY_URL" };

/** One for each environment that the tool's settings or the env files show, development first. */
export function routesOf(setup: ToolSetup, files: readonly EnvFile[]): Route[] {
  const given = setup.connections.filter(({ url }) => url !== UNKNOWN);
  const own = given.length > 0 ? given : [fromEnvFiles(setup, files)];
  const all = [...own, ...own.flatMap((connection) => inOtherEnvironments(connection, files))];
  const routes = all.map((connection) => ({
    ...connection,
    engine: setup.engine ?? engineOf(connection, files),
  }));
  // Where H2 or SQLite stands in for the real server in some settings, the real one is wanted.
  const ordered = routes.toSorted(
    (left, right) => Number(isUnsupported(left)) - Number(isUnsupported(right)),
  );
  return ordered
    .filter((route) => route === ordered.find(({ environment }) => environment === route.environment))
    .sort((left, right) => compareEnvironments(left.environment, right.environment));
}

export function isUnsupported({ engine }: Route): boolean {
  return unsupportedEngine(engine) !== undefined;
}

/** The URL as far as the files show it. */
export function apparentUrl({ url, environment }: Connection, files: readonly EnvFile[]): string {
  const name = soleVariable(url) ?? "";
  return (fileWith(files, name, environment) ?? fileWith(files, name))?.values[name] || withDefaults(url);
}

function engineOf(connection: Connection, files: readonly EnvFile[]): string | undefined {
  return engineOfUrl(apparentUrl(connection, files));
}

/** The tool's usual variable, or else the only one in the nearest env files that holds a database's URL. */
function fromEnvFiles({ format, file, name }: ToolSetup, files: readonly EnvFile[]): Connection {
  const usual = [USUAL_VARIABLES[format] ?? "DATABASE_URL", "DATABASE_URL"];
  const folders = name ? [] : [...new Set(files.map(({ path }) => posix.dirname(path)))];
  for (const folder of folders) {
    const near = files.filter(({ path }) => posix.dirname(path) === folder);
    const urls = new Set(near.flatMap(urlVariablesIn));
    const sole = urls.size === 1 ? [...urls] : [];
    const variable = [...usual, ...sole].find((each) =>
      near.some(({ values }) => Object.hasOwn(values, each)),
    );
    if (!variable) continue;
    const login =
      variable === "FLYWAY_URL" && fileWith(near, "FLYWAY_USER") ? { user: reference("FLYWAY_USER") } : {};
    return {
      environment: DEVELOPMENT,
      file: fileWith(near, variable)?.path ?? file,
      url: reference(variable),
      ...login,
    };
  }
  return { environment: DEVELOPMENT, file, url: UNKNOWN };
}

function urlVariablesIn({ values }: EnvFile): string[] {
  const isMain = (name: string) =>
    /^[A-Za-z_]\w*$/.test(name) && !/SHADOW|REPLICA/.test(name) && !environmentIn(name);
  return Object.keys(values).filter((name) => isMain(name) && isDatabaseUrl(values[name] ?? ""));
}

/** DATABASE_URL in `.env.staging`, and PROD_DATABASE_URL beside DATABASE_URL. */
function inOtherEnvironments(connection: Connection, files: readonly EnvFile[]): Route[] {
  const names = isKnown(connection.url) ? variablesIn(connection.url) : [];
  const has = ({ values }: EnvFile) => names.some((name) => Object.hasOwn(values, name));
  // A file further up that has the same name may be another package's.
  const folder = posix.dirname(files.find(has)?.path ?? "");
  const near = files.filter(({ path }) => posix.dirname(path) === folder);
  const byName = near.flatMap(({ path, values }) =>
    Object.keys(values).flatMap((name) => {
      const environment = environmentIn(name);
      const isSibling = environment && withoutEnvironment(name) === soleVariable(connection.url);
      return isSibling ? [{ ...connection, environment, file: path, url: reference(name) }] : [];
    }),
  );
  const byFile = near
    .filter((file) => has(file) && file.environment !== DEVELOPMENT)
    .map(({ path, environment }) => ({ ...connection, environment, file: path, isOfEnvFile: true }));
  return [...byName, ...byFile];
}

function withoutEnvironment(name: string): string {
  return name
    .split("_")
    .filter((word) => !usualEnvironment(word))
    .join("_");
}
