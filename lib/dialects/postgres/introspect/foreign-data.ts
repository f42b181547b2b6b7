import type { Setting } from "../ddl/objects";
import { clauses } from "../ddl/writer";
import { quoteName, quoteText } from "../quote";
import { accessColumns } from "./acl";
import {
  addressOf,
  type Catalog,
  type Found,
  inDatabaseAs,
  type NamedRow,
  someOf,
  splitOption,
  standsAlone,
} from "./catalog";

const WRAPPERS = `
  SELECT ${addressOf("w")},
         w.fdwname AS name,
         nullif(w.fdwhandler, 0)::regproc::text AS handler,
         nullif(w.fdwvalidator, 0)::regproc::text AS validator,
         w.fdwoptions AS options,
         ${accessColumns("w.fdwowner", "w.fdwacl", "F")}
  FROM pg_foreign_data_wrapper w
  WHERE ${standsAlone("w")}
  ORDER BY w.fdwname`;

const SERVERS = `
  SELECT ${addressOf("s")},
         s.srvname AS name,
         s.srvtype AS type,
         s.srvversion AS version,
         w.fdwname AS wrapper,
         s.srvoptions AS options,
         ${accessColumns("s.srvowner", "s.srvacl", "S")}
  FROM pg_foreign_server s
  JOIN pg_foreign_data_wrapper w ON w.oid = s.srvfdw
  WHERE ${standsAlone("s")}
  ORDER BY s.srvname`;

interface WrapperRow extends NamedRow {
  readonly handler: string | null;
  readonly validator: string | null;
  readonly options: string[] | null;
}

interface ServerRow extends NamedRow {
  readonly type: string | null;
  readonly version: string | null;
  readonly wrapper: string;
  readonly options: string[] | null;
}

export async function readForeignData({ session }: Catalog): Promise<Found[]> {
  const [wrappers, servers] = await Promise.all([
    session.query<WrapperRow>(WRAPPERS),
    session.query<ServerRow>(SERVERS),
  ]);
  return [...wrappers.map(toWrapper), ...servers.map(toServer)];
}

function toWrapper(row: WrapperRow): Found {
  const create = clauses(
    `CREATE FOREIGN DATA WRAPPER ${quoteName(row.name)}`,
    row.handler !== null && `HANDLER ${row.handler}`,
    row.validator !== null && `VALIDATOR ${row.validator}`,
  );
  const settings = someOf(foreignOptions(row.options));
  return { ...inDatabaseAs("FOREIGN DATA WRAPPER", row), form: "plain", create, settings };
}

function toServer(row: ServerRow): Found {
  const create = clauses(
    `CREATE SERVER ${quoteName(row.name)}`,
    row.type !== null && `TYPE ${quoteText(row.type)}`,
    `FOREIGN DATA WRAPPER ${quoteName(row.wrapper)}`,
  );
  const version = row.version && {
    key: "version",
    set: `VERSION ${quoteText(row.version)}`,
    reset: "VERSION NULL",
  };
  const settings = someOf([version, ...foreignOptions(row.options)]);
  return { ...inDatabaseAs("SERVER", row), form: "plain", create, settings };
}

/** Some wrappers take a password among a server's options. It must not reach a page or a file. */
export const CREDENTIAL = /passw|secret|token|credential|connection_string|(^|_)(pwd|key)$/i;

export function foreignOptions(options: readonly string[] | null): Setting[] {
  const harmless = (options ?? [])
    .toSorted()
    .map(splitOption)
    .filter(([name]) => !CREDENTIAL.test(name));
  return harmless.map(([name, value]) => ({
    key: `option ${name}`,
    set: `OPTIONS (ADD ${quoteName(name)} ${quoteText(value)})`,
    initial: `${quoteName(name)} ${quoteText(value)}`,
    change: `OPTIONS (SET ${quoteName(name)} ${quoteText(value)})`,
    reset: `OPTIONS (DROP ${quoteName(name)})`,
  }));
}
