import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { ForEachDialect } from "@/lib/core/dialect-name";
import { Secret } from "@/lib/core/secret";
import { unquote } from "@/lib/core/unquote";
import { type Address, DEFAULT_PORTS, dialectOfScheme, readPort, systemUser } from "../address";
import type { Target, VariableValue } from "../project";
import { isMap, type RailsFile, type Settings, textIn } from "./rails-file";

/** How a target is reached and its sessions are set up. */
export type Reach = Pick<
  Target,
  | "address"
  | "replica"
  | "maxLagSeconds"
  | "isHistoryKept"
  | "afterConnect"
  | "searchPath"
  | "extensionSchema"
  | "variables"
  | "engine"
  | "creation"
  | "adapterOptions"
>;

type Login = Pick<Address, "host" | "port" | "user" | "options"> & { readonly password?: string };

/** Each driver has its own names for the settings, and its own defaults. */
const LOGINS: ForEachDialect<(file: RailsFile, settings: Settings) => Login> = {
  postgres: libpqLogin,
  mysql: mysqlLogin,
};

/** Text is the reason why the entry is not meant to be used. It throws for one that cannot be. */
export function reachOf(file: RailsFile, settings: Settings): Reach | string {
  if (isOn(settings.replica)) return "it is a replica, which is never migrated.";
  if (String(settings.database_tasks) === "false")
    return "it has database_tasks: false, and is never migrated.";
  const adapter = textIn(settings, "adapter");
  const dialect = adapter && dialectOfScheme(adapter);
  if (adapter && !dialect) return `${adapter} is not supported`;
  const database = textIn(settings, "database");
  if (!dialect || !database) throw incomplete(settings, dialect ? "database" : "adapter");
  if (/[*?{[]/.test([settings.migrations_paths].flat().join())) {
    throw new Error("its migrations_paths is a pattern. List the folders.");
  }

  const { password, ...login } = LOGINS[dialect](file, settings);
  return {
    address: { dialect, database, ...login, password: password ? new Secret(password) : undefined },
    afterConnect: [],
    searchPath: schemasIn(textIn(settings, "schema_search_path", "schema_order")),
    variables: variablesIn(settings),
    creation: {
      encoding: textIn(settings, "charset", "encoding"),
      collation: textIn(settings, "collation"),
      ctype: textIn(settings, "ctype"),
      template: textIn(settings, "template"),
    },
    engine: textIn(settings, "engine"),
    adapterOptions: "strict" in settings ? { strict: settings.strict } : {},
  };
}

function incomplete(settings: Settings, key: string): Error {
  return new Error("url" in settings ? `its url is empty, and it names no ${key}.` : `it names no ${key}.`);
}

function isOn(value: unknown): boolean {
  return String(value) === "true";
}

function libpqLogin(file: RailsFile, settings: Settings): Login {
  const read = (variable: string, ...keys: string[]) =>
    textIn(settings, ...keys) ?? (file.variables[variable] || undefined);
  if (textIn(settings, "service")) throw new Error("it names a service of libpq, which is not supported.");
  const port = readPort(read("PGPORT", "port") ?? "") ?? DEFAULT_PORTS.postgres;
  const socket = ["/var/run/postgresql", "/tmp"].find((folder) => existsSync(`${folder}/.s.PGSQL.${port}`));
  const host = read("PGHOST", "host", "hostaddr") ?? socket ?? "localhost";
  if (host.includes(",")) throw new Error("it names several hosts, which is not supported.");

  const tls = {
    sslmode: read("PGSSLMODE", "sslmode") ?? "prefer",
    sslrootcert: pathIn(file, read("PGSSLROOTCERT", "sslrootcert")),
    sslcert: pathIn(file, read("PGSSLCERT", "sslcert")),
    sslkey: pathIn(file, read("PGSSLKEY", "sslkey")),
  };
  return {
    host,
    port,
    user: read("PGUSER", "username", "user") ?? systemUser(),
    password: read("PGPASSWORD", "password"),
    options: given({ ...(!host.startsWith("/") && tls), options: textIn(settings, "options") }),
  };
}

const MYSQL_SOCKETS = ["/var/run/mysqld/mysqld.sock", "/var/lib/mysql/mysql.sock", "/tmp/mysql.sock"];

/** Trilogy also takes a mode by its number. */
const MYSQL_TLS_MODES = ["disabled", "verify_identity", "verify_ca", "required", "preferred"];

function mysqlLogin(file: RailsFile, settings: Settings): Login {
  const [host, port] = [textIn(settings, "host"), textIn(settings, "port")];
  const usualSocket = host || port ? undefined : MYSQL_SOCKETS.find((path) => existsSync(path));
  const socket = !host || host === "localhost" ? (textIn(settings, "socket") ?? usualSocket) : undefined;

  const mode = textIn(settings, "ssl_mode")?.replace(/^:/, "");
  const implied = isOn(settings.sslverify) ? "verify_identity" : undefined;
  return {
    host: pathIn(file, socket) ?? host ?? "localhost",
    port: readPort(port ?? "") ?? DEFAULT_PORTS.mysql,
    user: textIn(settings, "username", "user") ?? "root",
    password: textIn(settings, "password"),
    options: given({
      ssl_mode:
        MYSQL_TLS_MODES[Number(mode)] ?? mode ?? implied ?? (isOn(settings.ssl) ? "required" : undefined),
      sslca: pathIn(file, textIn(settings, "sslca", "ssl_ca")),
      sslcert: pathIn(file, textIn(settings, "sslcert", "ssl_cert")),
      sslkey: pathIn(file, textIn(settings, "sslkey", "ssl_key")),
    }),
  };
}

function pathIn({ app }: RailsFile, path: string | undefined): string | undefined {
  return path && resolve(app, path);
}

function given(options: Readonly<Record<string, string | undefined>>): Record<string, string> {
  return Object.fromEntries(Object.entries(options).flatMap(([key, value]) => (value ? [[key, value]] : [])));
}

/** Rails puts the text into SET search_path as it is, so a name with no quotes is folded to lower case. */
function schemasIn(path: string | undefined): string[] | undefined {
  const names = path?.match(/"(?:[^"]|"")*"|'(?:[^']|'')*'|[^\s,]+/g);
  return names?.map((name) => (/^["']/.test(name) ? unquote(name) : name.toLowerCase()));
}

function variablesIn({ variables }: Settings): Record<string, VariableValue> {
  const written = Object.entries(isMap(variables) ? variables : {}).filter(([, value]) => value !== null);
  const read = written.map(([name, value]): [string, VariableValue] => {
    if (!/^[\w.]+$/.test(name))
      throw new Error("one of its variables has a name that no setting could have.");
    if (typeof value === "number" || typeof value === "boolean") return [name, value];
    // A list is how sql_mode is often written.
    return [name, value === ":default" ? null : [value].flat().join(",")];
  });
  return Object.fromEntries(read);
}
