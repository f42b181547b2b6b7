import type { Session } from "@/lib/connections/session";
import { type PostgresObject, tableId } from "../ddl/objects";
import { qualifiedName, quoteName, quoteText } from "../quote";
import { type AccessRow, privilegesOf } from "./acl";

/** What each reader works with. */
export interface Catalog {
  readonly session: Session;
  /** The server's major version. */
  readonly major: number;
  /** The tables, views and composite types that have been read, by the oid of their row in pg_class. */
  readonly relations: Map<number, Relation>;
}

export interface Relation {
  readonly id: string;
  readonly name: string;
  readonly sqlName: string;
  readonly schema: string;
  readonly isTable: boolean;
  /** Its columns by their numbers, once they have been read. */
  readonly columns: Found[];
}

export function relationOf(
  { id, name, sqlName }: Omit<Relation, "schema" | "isTable" | "columns">,
  schema: string,
): Relation {
  return { id, name, sqlName, schema, isTable: id === tableId(sqlName), columns: [] };
}

type Finished = "definition" | "dependsOn" | "uses" | "comment";

type Unfinished<Item> = Item extends unknown ? Omit<Item, Finished> : never;

/** An object while it is being read. The fields that its reader does not know are filled in afterwards. */
export type Found = Unfinished<PostgresObject> & {
  /** The oid of its catalog and its own, with a colon between. A column is found through its table instead. */
  address?: string;
  /** The address of its default's row in pg_attrdef. */
  defaultAddress?: string;
  definition?: string;
  dependsOn?: string[];
  uses?: string[];
  comment?: string;
};

export interface NamedRow extends Partial<AccessRow> {
  readonly address: string;
  readonly schema: string;
  readonly name: string;
}

/** Objects that initdb made have lower oids than this. */
export const FIRST_USER_OID = 16384;

export function addressOf(alias: string): string {
  return `${alias}.tableoid || ':' || ${alias}.oid AS address`;
}

/** A condition: someone created this row, and it is no part of an extension or of another object. */
export function standsAlone(alias: string): string {
  return `${alias}.oid >= ${FIRST_USER_OID}
    AND NOT EXISTS (
      SELECT
      FROM pg_depend
      WHERE classid = ${alias}.tableoid AND objid = ${alias}.oid AND objsubid = 0 AND deptype IN ('e', 'i')
    )`;
}

/** Joins an object's schema as `n`, leaving out temporary objects. */
export function inSchema(column: string): string {
  return `JOIN pg_namespace n ON n.oid = ${column} AND n.nspname !~ '^pg_(temp|toast)'`;
}

/** The qualified name of a collation, unless it is the one that the type has anyway. */
export function collationName(collation: string, usual: string): string {
  return `CASE WHEN ${collation} <> ${usual} THEN ${collation}::regcollation::text END`;
}

/** The fields of an object that lives in a schema. `suffix` holds the argument types of those that have any. */
export function inSchemaAs(group: string, keyword: string, row: NamedRow, suffix = "") {
  const sqlName = qualifiedName(row.schema, row.name) + suffix;
  return {
    address: row.address,
    id: `${group}:${sqlName}`,
    kind: keyword.toLowerCase(),
    name: `${row.schema}.${row.name}${suffix}`,
    bareName: row.name,
    keyword,
    sqlName,
    owner: row.owner,
    privileges: privilegesOf(row),
  };
}

/** The fields of an object that belongs to the whole database. */
export function inDatabaseAs(keyword: string, row: Omit<NamedRow, "schema">) {
  const [kind, sqlName] = [keyword.toLowerCase(), quoteName(row.name)];
  const { address, name, owner } = row;
  const privileges = privilegesOf(row);
  return {
    address,
    id: `${kind}:${sqlName}`,
    kind,
    name,
    bareName: name,
    keyword,
    sqlName,
    owner,
    privileges,
  };
}

/** The fields of an object whose name is unique only within its table. */
export function onTableAs(keyword: string, table: Relation, row: { address: string; name: string }) {
  const [kind, name] = [keyword.toLowerCase(), quoteName(row.name)];
  return {
    address: row.address,
    id: `${kind}:${table.sqlName}.${name}`,
    kind,
    name: `${table.name}.${row.name}`,
    bareName: row.name,
    parent: table.id,
    table: table.sqlName,
    keyword,
    sqlName: `${name} ON ${table.sqlName}`,
  };
}

/** The parts of tables and views, passing over those of an extension's. */
export function toParts<Row extends { readonly relation: number }>(
  { relations }: Catalog,
  rows: readonly Row[],
  toObject: (row: Row, relation: Relation) => Found,
): Found[] {
  const found: Found[] = [];
  for (const row of rows) {
    const relation = relations.get(row.relation);
    if (relation) found.push(toObject(row, relation));
  }
  return found;
}

/** The catalog's `name=value`, taken apart. */
export function splitOption(option: string): [name: string, value: string] {
  const equals = option.indexOf("=");
  return [option.slice(0, equals), option.slice(equals + 1)];
}

/** Storage parameters as SQL. Their order is kept, since pg_dump shows it. */
export function storageOptions(options: readonly string[] | null, prefix = ""): string[] {
  return (options ?? []).map(splitOption).map(([name, value]) => `${prefix}${name}=${quoteText(value)}`);
}

/** Nothing in place of an empty list, which keeps large snapshots small. */
export function someOf<Item>(items: readonly (Item | false | null | undefined | "")[]): Item[] | undefined {
  const present = items.filter((item): item is Item => Boolean(item));
  return present.length > 0 ? present : undefined;
}
