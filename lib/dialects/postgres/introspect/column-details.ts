import type { Privileges, Setting } from "../ddl/objects";
import { quoteText } from "../quote";
import { privilegesOf } from "./acl";
import { type Catalog, collationName, FIRST_USER_OID, someOf, splitOption } from "./catalog";
import { foreignOptions } from "./foreign-data";

/** What few columns have. It is read apart, which keeps the rows of all the others short. */
export interface ColumnDetails {
  readonly relation: number;
  readonly number: number;
  readonly collation?: string;
  readonly notNullName?: string;
  readonly generated?: "s" | "v";
  readonly inherited?: boolean;
  readonly inPartitionKey?: boolean;
  readonly settings?: readonly Setting[];
  readonly privileges?: Privileges;
}

// The server names NOT NULL constraints after their table and column, and keeps the name through a rename.
// Recent minor versions stamp each column with a pg_attver option, which differs in every database.
const details = (major: number) => `
  SELECT *
  FROM (
    SELECT a.attrelid AS relation,
           a.attnum AS number,
           ${collationName("a.attcollation", "t.typcollation")} AS collation,
           k.conname AS "notNullName",
           nullif(a.attgenerated, '') AS generated,
           nullif(NOT a.attislocal, false) AS inherited,
           d.objid > 0 AS "inPartitionKey",
           CASE WHEN a.attstorage <> t.typstorage THEN a.attstorage::text || t.typstorage::text END AS storage,
           ${major >= 14 ? "nullif(a.attcompression, '')" : "NULL"} AS compression,
           nullif(a.attstattarget, -1) AS statistics,
           CASE WHEN cardinality(a.attoptions) > 1 OR NOT starts_with(a.attoptions[1], '${STAMP}=') THEN
             a.attoptions
           END AS options,
           a.attfdwoptions AS "foreignOptions",
           a.attacl::text[] AS acl,
           CASE WHEN a.attacl IS NOT NULL THEN pg_get_userbyid(c.relowner) END AS owner
    FROM pg_attribute a
    JOIN pg_class c ON c.oid = a.attrelid AND c.relkind IN ('r', 'p', 'f', 'v', 'm', 'c')
    JOIN pg_type t ON t.oid = a.atttypid
    LEFT JOIN pg_constraint k
      ON k.contype = 'n' AND k.conrelid = a.attrelid AND k.conkey[1] = a.attnum
      AND k.conislocal AND k.conname NOT LIKE '%\\_not\\_null%'
    LEFT JOIN pg_depend d
      ON d.classid = 'pg_class'::regclass AND d.objid = a.attrelid AND d.objsubid = a.attnum
      AND d.objsubid > 0 AND d.deptype = 'i'
    WHERE a.attrelid >= ${FIRST_USER_OID} AND a.attnum > 0 AND NOT a.attisdropped
  ) found
  WHERE num_nonnulls(
    found.collation, "notNullName", generated, inherited, "inPartitionKey",
    storage, compression, statistics, options, "foreignOptions", acl
  ) > 0`;

interface DetailRow {
  readonly relation: number;
  readonly number: number;
  readonly collation: string | null;
  readonly notNullName: string | null;
  readonly generated: "s" | "v" | null;
  readonly inherited: true | null;
  readonly inPartitionKey: true | null;
  /** The letter of the column's storage, then that of its type's. */
  readonly storage: string | null;
  readonly compression: string | null;
  readonly statistics: number | null;
  readonly options: string[] | null;
  readonly foreignOptions: string[] | null;
  readonly acl: string[] | null;
  readonly owner: string;
}

const STAMP = "pg_attver";
const STORAGES: Readonly<Record<string, string>> = { p: "PLAIN", e: "EXTERNAL", m: "MAIN", x: "EXTENDED" };
const COMPRESSIONS: Readonly<Record<string, string>> = { p: "pglz", l: "lz4" };

export async function readColumnDetails({ session, major }: Catalog): Promise<ColumnDetails[]> {
  const rows = await session.query<DetailRow>(details(major));
  return rows.map(toDetails);
}

function toDetails(row: DetailRow): ColumnDetails {
  return {
    relation: row.relation,
    number: row.number,
    collation: row.collation ?? undefined,
    notNullName: row.notNullName ?? undefined,
    generated: row.generated ?? undefined,
    inherited: row.inherited ?? undefined,
    inPartitionKey: row.inPartitionKey ?? undefined,
    settings: someOf(settingsOf(row)),
    privileges: privilegesOf(row),
  };
}

function settingsOf(row: DetailRow): Setting[] {
  const settings = foreignOptions(row.foreignOptions);
  const add = (key: string, value: unknown, usual: unknown) =>
    settings.push({ key, set: `SET ${key} ${value}`, reset: `SET ${key} ${usual}` });

  if (row.storage) add("STORAGE", STORAGES[row.storage.charAt(0)], STORAGES[row.storage.charAt(1)]);
  if (row.compression) add("COMPRESSION", COMPRESSIONS[row.compression], "DEFAULT");
  if (row.statistics !== null) add("STATISTICS", row.statistics, -1);
  for (const [key, value] of (row.options ?? []).map(splitOption)) {
    if (key !== STAMP)
      settings.push({ key, set: `SET (${key}=${quoteText(value)})`, reset: `RESET (${key})` });
  }
  return settings;
}
