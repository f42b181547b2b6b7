import type { DialectName, ForEachDialect } from "@/lib/core/dialect-name";
import { usageError } from "@/lib/core/errors";
import { Secret } from "@/lib/core/secret";

/** Where a database is, and how to sign in to it. */
export interface Address {
  readonly dialect: DialectName;
  /** A host name, or the path of a Unix socket. */
  readonly host: string;
  readonly port: number;
  readonly user: string;
  readonly password?: Secret;
  readonly database: string;
  /** The rest of the URL's query, such as `sslmode`. */
  readonly options: Readonly<Record<string, string>>;
}

const SCHEMES: Readonly<Record<string, DialectName>> = {
  postgres: "postgres",
  postgresql: "postgres",
  postgis: "postgres",
  mysql: "mysql",
  mysql2: "mysql",
  mariadb: "mysql",
  trilogy: "mysql",
};

export const DEFAULT_PORTS: ForEachDialect<number> = { postgres: 5432, mysql: 3306 };

const NO_HOST = "no-host.invalid";

export function looksLikeUrl(text: string): boolean {
  return /^(?:jdbc:)?[a-z][a-z0-9+]*:\/\//i.test(text);
}

/** Also takes the name of an adapter of Active Record. */
export function dialectOfScheme(scheme: string): DialectName | undefined {
  return Object.hasOwn(SCHEMES, scheme) ? SCHEMES[scheme] : undefined;
}

export function isDatabaseUrl(text: string): boolean {
  const [, scheme = ""] = /^(?:jdbc:)?(\w+):\/\//i.exec(text) ?? [];
  return dialectOfScheme(scheme.toLowerCase()) !== undefined;
}

/** What a URL itself says. A part that it leaves out is empty. */
interface UrlParts extends Record<"scheme" | "host" | "port" | "user" | "password" | "database", string> {
  readonly query: Readonly<Record<string, string>>;
}

/** Errors from here never repeat the URL: it may hold a password. */
export function splitUrl(text: string): UrlParts {
  const url = readUrl(text);
  return {
    scheme: url.protocol.slice(0, -1),
    host: url.hostname === NO_HOST ? "" : decode(url.hostname).replace(/^\[(.*)\]$/, "$1"),
    port: url.port,
    user: decode(url.username),
    password: decode(url.password),
    database: decode(url.pathname.slice(1)),
    query: Object.fromEntries(url.searchParams),
  };
}

export function parseAddress(text: string): Address {
  const url = splitUrl(text);
  const dialect = dialectOfScheme(url.scheme);
  if (!dialect) throw badUrl(`${url.scheme}:// is not supported`, "Use postgres:// or mysql://.");

  const { host, socket, port, user, password = url.password, ...options } = url.query;
  return {
    dialect,
    host: socket ?? host ?? (url.host || "localhost"),
    port: readPort(port ?? url.port) ?? DEFAULT_PORTS[dialect],
    user: user ?? (url.user || systemUser()),
    password: password ? new Secret(password) : undefined,
    database: url.database,
    options,
  };
}

export function systemUser(): string {
  return process.env.USER || process.env.LOGNAME || "root";
}

/** The address with its password: for a driver or a child's environment, never for output. */
export function revealUrl(address: Address, scheme: string = address.dialect): string {
  const { host, port, user, password, database, options } = address;
  const secret = password ? `:${encodeURIComponent(password.reveal())}` : "";
  const machine = host.includes(":") ? `[${host}]` : encodeURIComponent(host);
  const query = new URLSearchParams(options).toString();
  const path = encodeURIComponent(database) + (query && `?${query}`);
  return `${scheme}://${encodeURIComponent(user)}${secret}@${machine}:${port}/${path}`;
}

export function describeServer({ host, port }: Address): string {
  return host.startsWith("/") ? host : `${host}:${port}`;
}

export function isSameServer(left: Address, right: Address): boolean {
  const machine = ({ host }: Address) =>
    /^(localhost|127\.|::1$|\/)/i.test(host) ? "localhost" : host.toLowerCase();
  return left.port === right.port && machine(left) === machine(right);
}

export function isSameDatabase(left: Address, right: Address): boolean {
  return isSameServer(left, right) && left.database === right.database;
}

const ESCAPING_HINT = "Write it as postgres://user:password@host/database, with # / ? @ % percent-encoded.";

/** The options whose value may be a name or a path with an @ in it. */
const MAY_HOLD_AT = /^(?:user|password|host|socket|options|application_?name|session_?variables|ssl[\w-]*)=/i;

function readUrl(text: string): URL {
  // The URL parser rejects a user with no host, which is how a URL asks for a socket.
  const complete = inUsualForm(text.trim()).replace(/^([^/]+\/\/[^/]*@)\//, `$1${NO_HOST}/`);
  if (!looksLikeUrl(complete) || !URL.canParse(complete))
    throw badUrl("the URL cannot be read", ESCAPING_HINT);
  const url = new URL(complete);
  // An unescaped / or ? in a password moves the rest of it here, where it would be printed.
  const afterHost = [
    url.pathname,
    ...url.search
      .slice(1)
      .split("&")
      .filter((pair) => !MAY_HOLD_AT.test(pair)),
  ];
  if (url.hash || afterHost.some((part) => part.includes("@")))
    throw badUrl("the URL cannot be read", ESCAPING_HINT);
  return url;
}

/**
 * JDBC has a prefix, and Go's MySQL driver writes `tcp(host:port)` and `unix(path)`. A `#` before the host can only be
 * a part of the password.
 */
function inUsualForm(url: string): string {
  return url
    .replace(/^jdbc:/i, "")
    .replace(/^[^/]+\/\/[^/?]*@/, (start) => start.replaceAll("#", "%23"))
    .replace(/([@/])tcp\(([^)]*)\)(?=\/)/, "$1$2")
    .replace(
      /([@/])unix\(([^)]*)\)(?=\/)/,
      (_, before: string, path: string) => before + encodeURIComponent(path),
    );
}

export function readPort(text: string): number | undefined {
  if (text === "") return undefined;
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw badUrl("the port is not a number up to 65535", ESCAPING_HINT);
}

function decode(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    throw badUrl("the URL has a stray % sign", ESCAPING_HINT);
  }
}

function badUrl(reason: string, nextStep: string): Error {
  return usageError("bad_url", `${reason}.`, nextStep);
}
