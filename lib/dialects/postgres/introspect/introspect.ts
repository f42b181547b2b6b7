import type { Session } from "@/lib/connections/session";
import { failure } from "@/lib/core/errors";
import { applyOmissions } from "@/lib/schema/omit";
import type { Omissions } from "@/lib/schema/snapshot";
import type { PostgresSnapshot } from "../ddl/objects";
import { readAggregates } from "./aggregates";
import { assemble } from "./assemble";
import { readCasts } from "./casts";
import type { Catalog, Found } from "./catalog";
import { readCollations } from "./collations";
import { readColumns } from "./columns";
import { readConstraints } from "./constraints";
import { readDefaultPrivileges } from "./default-privileges";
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
import { readTypes } from "./user-types";
import { readViews } from "./views";

const OLDEST_MAJOR = 13;

/** Tables, views and types come before the readers of their parts. */
const READERS = [
  readSchemas,
  readExtensions,
  readCollations,
  readForeignData,
  readTextSearch,
  readTypes,
  readTables,
  readViews,
  readColumns,
  readSequences,
  readConstraints,
  readIndexes,
  readStatistics,
  readTriggers,
  readRules,
  readPolicies,
  readRoutines,
  readAggregates,
  readOperators,
  readOperatorClasses,
  readCasts,
  readDefaultPrivileges,
];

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

  let found: Found[] = [];
  for (const read of READERS) found = found.concat(await read(catalog));
  const objects = await assemble(catalog, found, omissions);
  const notCompared = await readNotCompared(catalog);
  await session.execute("ROLLBACK TO introspection; RELEASE introspection");

  const snapshot: PostgresSnapshot = {
    dialect: "postgres",
    server: { flavour: "PostgreSQL", version },
    reader,
    objects: omissions.grants ? objects.filter(({ form }) => form !== "default privileges") : objects,
    notCompared,
  };
  return applyOmissions(snapshot, omissions);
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
