import { posix } from "node:path";
import { isDatabaseUrl } from "@/lib/config/address";
import { apparentUrl, type Route } from "./connections";
import { type EnvFile, fileWith } from "./env-files";
import { safeUrl } from "./safe-url";
import { isKnown, soleVariable, UNKNOWN, variablesIn } from "./template";

/** What a target's URL would be if no other target wanted the same variables. */
export interface Wish {
  readonly environment: string;
  /** Undefined where the target needs a new variable. */
  readonly url?: string;
  /** Completes `Set it to …`. */
  readonly value: string;
}

export const ANY_URL = "a postgres:// or mysql:// URL";

export function wishOf(route: Route, files: readonly EnvFile[]): Wish {
  const { environment, file, url } = route;
  if (url === UNKNOWN) return { environment, value: ANY_URL };
  const variable = soleVariable(url);
  const safe = route.isOfEnvFile || hasRivalValues(url, files) ? undefined : safeUrl(route);
  if (!variable || route.user || route.password) {
    return { environment, url: safe, value: `one URL with the server, user and password that ${file} gives` };
  }

  const holder = fileWith(files, variable, environment) ?? fileWith(files, variable);
  const value = apparentUrl(route, files);
  const source = `${variable} in ${holder?.path ?? file}`;
  if (!holder || holder.isExample || !isKnown(value)) {
    return { environment, url: safe, value: `${ANY_URL}, like ${source}` };
  }
  // The variables in it may be set only in that file, which Signalbox need not read.
  const isComposed = variablesIn(value).length > 0;
  if (isComposed)
    return { environment, url: safe && safeUrl({ url: value }), value: `what ${source} comes to` };
  if (isDatabaseUrl(value)) return { environment, url: safe, value: `the value of ${source}` };
  return { environment, value: `${ANY_URL} for the database of ${source}` };
}

/** Signalbox reads the `.env` at the top. If a package's own says otherwise, that one means another database. */
function hasRivalValues(url: string, files: readonly EnvFile[]): boolean {
  const top = files.find(({ path }) => path === ".env")?.values ?? {};
  const real = files.filter(({ isExample, path }) => !isExample && posix.dirname(path) !== ".");
  return variablesIn(url).some((name) => {
    const own = fileWith(real, name)?.values[name];
    return own !== undefined && Object.hasOwn(top, name) && top[name] !== own;
  });
}
