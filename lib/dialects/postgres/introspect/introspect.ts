import type { Session } from "@/lib/connections/session";
import { failure } from "@/lib/core/errors";
import { applyOmissions } from "@/lib/schema/omit";
import type { Omissions } from "@/lib/schema/snapshot";
import type { PostgresSnapshot } from "../ddl/objects";
import { readAggregates } from "./aggregates";
import { assemble, readComments } from "./assemble";
import { readCasts } from "./casts";
import { type Catalog, FIRST_USER_OID, type Found } from "./catalog";
import { readCollations } from "./collations";
import { readColumns } from "./columns";
import { readConstraints } from "./constraints";
import { readDefaultPrivileges } from "./default-privileges";
import { readDependencies } from "./dependencies";
import { readExtensions } from "./extensions";
import { readForeignData } from "./foreign-data";
import { readIndexes } from "./indexes";
import { readNotCompared } from "./not-compared";
import { readOperatorClasses } from "./operator-classes";
import { readOperators } from "./operators";
import { readPolicies } from "./policies";
import { readRoutines } from "./routines";
import { readSchemas } from "./schemas";
import { readSequences } from "./sequences";
import { readStatistics } from "./statistics";
import { readTables } from "./tables";
import { readTextSearch } from "./text-search";
import { readRules, readTriggers } from "./triggers";
import { takingTurns } from "./turns";
import { readTypes } from "./user-types";
import { readViews } from "./views";

const OLDEST_MAJOR = 13;

type Reader = (catalog: Catalog) => Promise<Found[]>;

/**
 * Tables, views and types come before the readers of their parts. Most schemas use few kinds of object, so a
 * reader that names catalogs is skipped unless someone has added a row to one of them.
 */
const READERS: readonly (readonly [Reader, ...catalogs: string[]])[] = [
  [readSchemas],
  [readExtensions, "pg_extension"],
  [readCollations, "pg_collation"],
  [readForeignData, "pg_foreign_data_wrapper"],
  [readTextSearch, "pg_ts_dict", "pg_ts_config"],
  [readTypes],
  [readTables],
  [readViews, "pg_rewrite"],
  [readColumns],
  [readSequences],
  [readConstraints],
  [readIndexes],
  [readStatistics, "pg_statistic_ext"],
  [readTriggers],
  [readRules, "pg_rewrite"],
  [readPolicies, "pg_policy"],
  [readRoutines, "pg_proc"],
  [readAggregates, "pg_proc"],
  [readOperators, "pg_operator"],
  [readOperatorClasses, "pg_opfamily", "pg_opclass"],
  [readCasts, "pg_cast"],
  [readDefaultPrivileges, "pg_default_acl"],
];

const CATALOGS_IN_USE = [...new Set(READERS.flatMap(([, ...catalogs]) => catalogs))]
  .map((name) => `SELECT '${name}' AS name WHERE EXISTS (SELECT FROM ${name} WHERE oid >= ${FIRST_USER_OID})`)
  .join("\nUNION ALL ");

/** All but the last decide how the server prints names and constants. Compiling these queries only slows them. */
const PREPARE = `
  SAVEPOINT introspection;
  SET LOCAL search_path = '';
  SET LOCAL quote_all_identifiers = off;
  SET LOCAL standard_conforming_strings = on;
  SET LOCAL DateStyle = 'ISO, YMD';
  SET LOCAL IntervalStyle = postgres;
  SET LOCAL TimeZone = 'UTC';
  SET LOCAL extra_float_digits = 3;
  SET LOCAL bytea_output = hex;
  SET LOCAL lc_monetary = 'C';
  SET LOCAL jit = off`;

const SERVER = `
  SELECT split_part(current_setting('server_version'), ' ', 1) AS version, current_user AS reader`;

export async function introspect(session: Session, omissions: Omissions = {}): Promise<PostgresSnapshot> {
  await session.execute(PREPARE);
  const [server] = await session.query<{ version: string; reader: string }>(SERVER);
  const { version = "", reader = "" } = server ?? {};
  const catalog: Catalog = { session, major: supportedMajor(version), relations: new Map() };

  const readers = await neededReaders(session);
  const inTurn = takingTurns(catalog);
  const [found, comments, edges, notCompared] = await Promise.all([
    Promise.all(readers.map(inTurn)).then(joined),
    inTurn(readComments),
    inTurn(readDependencies),
    inTurn(readNotCompared),
  ]);
  await session.execute("ROLLBACK TO introspection; RELEASE introspection");

  const objects = assemble(catalog, { found, comments, edges }, omissions);
  const snapshot: PostgresSnapshot = {
    dialect: "postgres",
    server: { flavour: "PostgreSQL", version },
    reader,
    objects: omissions.grants ? objects.filter(({ form }) => form !== "default privileges") : objects,
    notCompared,
  };
  return applyOmissions(snapshot, omissions);
}

async function neededReaders(session: Session): Promise<Reader[]> {
  const inUse = await session.query<{ name: string }>(CATALOGS_IN_USE);
  const isNeeded = (catalogs: readonly string[]) =>
    catalogs.length === 0 || inUse.some(({ name }) => catalogs.includes(name));
  return READERS.filter(([, ...catalogs]) => isNeeded(catalogs)).map(([read]) => read);
}

/** Not `flat`, which is slow enough to show on thousands of tables. */
function joined(lists: readonly Found[][]): Found[] {
  return lists.reduce((all, list) => all.concat(list), []);
}

function supportedMajor(version: string): number {
  const major = Number.parseInt(version, 10);
  if (major >= OLDEST_MAJOR) return major;
  throw failure(
    "server_too_old",
    `The schema of PostgreSQL ${version} cannot be read: Signalbox needs ${OLDEST_MAJOR} or later.`,
    "Upgrade the server.",
  );
}
