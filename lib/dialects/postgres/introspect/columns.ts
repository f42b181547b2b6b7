import { columnId, type Setting } from "../ddl/objects";
import { quoteName, quoteText } from "../quote";
import { privilegesOf } from "./acl";
import {
  type Catalog,
  collationName,
  FIRST_USER_OID,
  type Found,
  type Relation,
  readParts,
  someOf,
  splitOption,
} from "./catalog";
import { foreignOptions } from "./foreign-data";
import { settle } from "./settle";

/** The type at the bottom of each domain and each array of a domain. */
const BASE_TYPES = `
  WITH RECURSIVE beneath(domain, type, modifier, brackets) AS (
    SELECT t.oid, d.typbasetype, d.typtypmod, CASE WHEN t.oid = d.typarray THEN '[]' ELSE '' END
    FROM pg_type d
    CROSS JOIN LATERAL (VALUES (d.oid), (d.typarray)) t(oid)
    WHERE d.typtype = 'd'
    UNION ALL
    SELECT b.domain, d.typbasetype, d.typtypmod, b.brackets
    FROM beneath b
    JOIN pg_type d ON d.oid = b.type AND d.typtype = 'd'
  )
  SELECT b.domain, format_type(b.type, b.modifier) || b.brackets AS type
  FROM beneath b
  JOIN pg_type t ON t.oid = b.type AND t.typtype <> 'd'`;

// The server names NOT NULL constraints after their table and column, and keeps the name through a rename.
const NOT_NULL_NAME = `
  CASE WHEN a.attnotnull THEN (
    SELECT conname
    FROM pg_constraint
    WHERE conrelid = a.attrelid AND contype = 'n' AND conkey[1] = a.attnum
      AND conislocal AND conname !~ '_not_null\\d*$'
  ) END`;

// Recent minor versions stamp each column with a pg_attver option, which differs in every database.
const columns = (major: number) => `
  SELECT a.attrelid AS relation,
         c.tableoid || ':' || c.oid || ':' || a.attnum AS address,
         c.relkind IN ('r', 'p', 'f') AS "inTable",
         a.attname AS name,
         a.atttypid AS "typeOid",
         format_type(a.atttypid, a.atttypmod) AS type,
         ${collationName("a.attcollation", "t.typcollation")} AS collation,
         a.attnotnull AS "notNull",
         ${major >= 18 ? NOT_NULL_NAME : "NULL"} AS "notNullName",
         pg_get_expr(d.adbin, d.adrelid) AS expression,
         d.tableoid || ':' || d.oid AS "defaultAddress",
         a.attgenerated AS generated,
         a.attislocal AS local,
         CASE WHEN c.relkind = 'p' THEN EXISTS (
           SELECT
           FROM pg_depend
           WHERE classid = c.tableoid AND objid = c.oid AND objsubid = a.attnum AND deptype = 'i'
         ) END AS "inPartitionKey",
         CASE WHEN a.attstorage <> t.typstorage THEN a.attstorage::text || t.typstorage::text END AS storage,
         ${major >= 14 ? "a.attcompression" : "''"} AS compression,
         nullif(a.attstattarget, -1) AS statistics,
         CASE WHEN a.attoptions IS NOT NULL THEN ARRAY(
           SELECT option FROM unnest(a.attoptions) option WHERE NOT starts_with(option, 'pg_attver=')
         ) END AS options,
         a.attfdwoptions AS "foreignOptions",
         a.attacl::text[] AS acl,
         CASE WHEN a.attacl IS NOT NULL THEN pg_get_userbyid(c.relowner) END AS owner
  FROM pg_attribute a
  JOIN pg_class c ON c.oid = a.attrelid
  JOIN pg_type t ON t.oid = a.atttypid
  LEFT JOIN pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
  WHERE c.oid >= ${FIRST_USER_OID}
    AND c.relkind IN ('r', 'p', 'f', 'v', 'm', 'c')
    AND a.attnum > 0
    AND NOT a.attisdropped
  ORDER BY a.attrelid, a.attnum`;

interface ColumnRow {
  readonly relation: number;
  readonly address: string;
  readonly inTable: boolean;
  readonly name: string;
  readonly typeOid: number;
  readonly type: string;
  readonly collation: string | null;
  readonly notNull: boolean;
  readonly notNullName: string | null;
  readonly expression: string | null;
  readonly defaultAddress: string | null;
  readonly generated: "" | "s" | "v";
  readonly local: boolean;
  readonly inPartitionKey: boolean | null;
  /** The letter of the column's storage, then that of its type's. */
  readonly storage: string | null;
  readonly compression: string;
  readonly statistics: number | null;
  readonly options: string[] | null;
  readonly foreignOptions: string[] | null;
  readonly acl: string[] | null;
  readonly owner: string;
}

const STORAGES: Readonly<Record<string, string>> = { p: "PLAIN", e: "EXTERNAL", m: "MAIN", x: "EXTENDED" };
const COMPRESSIONS: Readonly<Record<string, string>> = { p: "pglz", l: "lz4" };

export async function readColumns(catalog: Catalog): Promise<Found[]> {
  const domains = await catalog.session.query<{ domain: number; type: string }>(BASE_TYPES);
  const baseTypes = new Map(domains.map(({ domain, type }) => [domain, type]));
  return readParts<ColumnRow>(catalog, columns(catalog.major), (row, relation) =>
    row.inTable ? toColumn(row, relation, baseTypes.get(row.typeOid)) : toNote(row, relation),
  );
}

function toColumn(row: ColumnRow, table: Relation, baseType: string | undefined): Found {
  const sqlName = `${table.sqlName}.${quoteName(row.name)}`;
  const sql = row.expression && settle(row.expression);
  return {
    form: "column",
    address: row.address,
    id: columnId(sqlName),
    kind: "column",
    name: `${table.name}.${row.name}`,
    bareName: row.name,
    parent: table.id,
    table: table.sqlName,
    keyword: "COLUMN",
    sqlName,
    type: row.type,
    baseType,
    collation: row.collation ?? undefined,
    notNull: row.notNull,
    notNullName: row.notNullName ?? undefined,
    default: sql && !row.generated ? { sql, dependsOn: [] } : undefined,
    defaultAddress: (!row.generated && row.defaultAddress) || undefined,
    generated: sql && row.generated ? { sql, stored: row.generated === "s" } : undefined,
    local: row.local,
    inPartitionKey: row.inPartitionKey === true,
    settings: someOf(settingsOf(row)),
    privileges: privilegesOf(row),
  };
}

function toNote(row: ColumnRow, relation: Relation): Found {
  const sqlName = `${relation.sqlName}.${quoteName(row.name)}`;
  const initial = row.expression && {
    key: "default",
    set: `SET DEFAULT ${settle(row.expression)}`,
    reset: "DROP DEFAULT",
  };
  return {
    form: "column note",
    address: row.address,
    id: `column note:${sqlName}`,
    kind: "column",
    name: `${relation.name}.${row.name}`,
    bareName: row.name,
    parent: relation.id,
    table: relation.sqlName,
    keyword: "COLUMN",
    sqlName,
    defaultAddress: row.defaultAddress ?? undefined,
    settings: someOf([initial, ...settingsOf(row)]),
    privileges: privilegesOf(row),
  };
}

function settingsOf(row: ColumnRow): Setting[] {
  const settings = foreignOptions(row.foreignOptions);
  const add = (key: string, value: unknown, usual: unknown) =>
    settings.push({ key, set: `SET ${key} ${value}`, reset: `SET ${key} ${usual}` });

  if (row.storage) add("STORAGE", STORAGES[row.storage.charAt(0)], STORAGES[row.storage.charAt(1)]);
  if (row.compression) add("COMPRESSION", COMPRESSIONS[row.compression], "DEFAULT");
  if (row.statistics !== null) add("STATISTICS", row.statistics, -1);
  for (const [key, value] of (row.options ?? []).map(splitOption)) {
    settings.push({ key, set: `SET (${key}=${quoteText(value)})`, reset: `RESET (${key})` });
  }
  return settings;
}
