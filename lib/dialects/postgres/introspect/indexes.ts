import type { Setting } from "../ddl/objects";
import { qualifiedName, quoteName } from "../quote";
import { queryAsJson } from "./bulk";
import {
  addressOf,
  type Catalog,
  FIRST_USER_OID,
  type Found,
  type Relation,
  someOf,
  toParts,
} from "./catalog";
import { settle } from "./settle";
import { replicaIdentity } from "./tables";

const DEFAULT_COLLATION = 100;

/** The columns of an IndexUse, given the index as `x` from pg_index and `c` from pg_class. */
export const INDEX_USE = `
         x.indisclustered AS clustered,
         x.indisreplident AS "identifiesRows",
         CASE WHEN c.relispartition THEN (
           SELECT json_build_object('schema', pn.nspname, 'index', p.relname, 'table', px.indrelid::bigint, 'constraint', pc.conname)
           FROM pg_inherits i
           JOIN pg_class p ON p.oid = i.inhparent
           JOIN pg_namespace pn ON pn.oid = p.relnamespace
           JOIN pg_index px ON px.indexrelid = p.oid
           LEFT JOIN pg_constraint pc ON pc.conrelid = px.indrelid AND pc.conindid = p.oid AND pc.contype <> 'f'
           WHERE i.inhrelid = x.indexrelid
         ) END AS whole`;

/**
 * A condition: the index is a B-tree of bare columns, with every default. Most are, and pg_get_indexdef takes
 * far longer to find that out. The types listed are those whose operator classes no other type can borrow.
 */
const isOrdinary = (major: number) => `
           c.relam = (SELECT oid FROM pg_am WHERE amname = 'btree')
           AND x.indexprs IS NULL AND x.indpred IS NULL AND c.reloptions IS NULL
           AND x.indnatts = x.indnkeyatts AND ${major >= 15 ? "NOT x.indnullsnotdistinct" : "true"}
           AND 0 = ALL (x.indoption) AND x.indcollation::oid[] <@ ARRAY[0, ${DEFAULT_COLLATION}]::oid[]
           AND x.indclass::oid[] <@ ARRAY(
             SELECT oid
             FROM pg_opclass
             WHERE opcdefault AND oid < ${FIRST_USER_OID}
               AND opcintype = ANY ('{int2,int4,int8,numeric,bool,text,uuid,date,timestamp,timestamptz}'::regtype[])
           )
           AND x.indrelid NOT IN (
             SELECT attrelid
             FROM pg_attribute
             WHERE attrelid >= ${FIRST_USER_OID} AND attnum > 0
               AND (atttypid >= ${FIRST_USER_OID} OR attcollation NOT IN (0, ${DEFAULT_COLLATION}) OR quote_ident(attname) <> attname)
           )`;

const indexes = (major: number) => `
  SELECT x.indrelid::bigint AS relation,
         ${addressOf("c")},
         c.relname AS name,
         x.indisunique AS unique,
         c.relkind = 'I' AS partitioned,
         c.relkind <> 'I' AND NOT x.indisvalid AS invalid,
         x.indkey::text AS columns,
         CASE WHEN ${isOrdinary(major)}
         THEN '' ELSE pg_get_indexdef(c.oid) END AS definition,
         CASE WHEN x.indexprs IS NOT NULL THEN (
           SELECT json_agg(json_build_array(attnum, attstattarget) ORDER BY attnum)
           FROM pg_attribute
           WHERE attrelid = c.oid AND attstattarget >= 0
         ) END AS statistics,
         ${INDEX_USE}
  FROM pg_index x
  JOIN pg_class c ON c.oid = x.indexrelid
  WHERE c.oid >= ${FIRST_USER_OID}
    AND c.relnamespace <> 'pg_toast'::regnamespace
    AND NOT EXISTS (
      SELECT
      FROM pg_constraint
      WHERE conrelid = x.indrelid AND conindid = c.oid AND contype <> 'f'
    )
  ORDER BY c.relname`;

/** What a table uses an index for, be it a plain index or a constraint's. */
export interface IndexUse {
  readonly clustered: boolean | null;
  readonly identifiesRows: boolean | null;
  /** The index of the partitioned table, if this is a partition's share of one. */
  readonly whole: { schema: string; index: string; table: number; constraint: string | null } | null;
}

interface IndexRow extends IndexUse {
  readonly relation: number;
  readonly address: string;
  readonly name: string;
  readonly unique: boolean;
  readonly partitioned: boolean;
  readonly invalid: boolean;
  /** Their numbers, with spaces between. */
  readonly columns: string;
  /** Empty for an ordinary index. */
  readonly definition: string;
  readonly statistics: [column: number, target: number][] | null;
}

/** Everything up to USING, where the names before it may hold that word too. */
const HEAD = /^(?:"[^"]*"|[^"])*? (?=USING )/;

export async function readIndexes(catalog: Catalog): Promise<Found[]> {
  const rows = await queryAsJson<IndexRow>(catalog.session, indexes(catalog.major));
  return toParts(catalog, rows, (row, table) => toIndex(row, table, catalog));
}

function toIndex(row: IndexRow, table: Relation, catalog: Catalog): Found {
  const sqlName = qualifiedName(table.schema, row.name);
  const statistics = (row.statistics ?? []).map(([column, target]) => ({
    key: `statistics ${column}`,
    set: `ALTER COLUMN ${column} SET STATISTICS ${target}`,
    reset: `ALTER COLUMN ${column} SET STATISTICS -1`,
  }));
  return {
    form: "index",
    address: row.address,
    id: `index:${sqlName}`,
    kind: "index",
    name: `${table.schema}.${row.name}`,
    bareName: row.name,
    parent: table.id,
    table: table.sqlName,
    keyword: "INDEX",
    sqlName,
    unique: row.unique,
    body: bodyOf(row, table),
    partitioned: row.partitioned,
    invalid: row.invalid,
    attachedTo: wholeOf(row, catalog),
    settings: someOf(usesOf(row, row.name).concat(statistics)),
    // An object that gains fields later is much slower to work with.
    definition: undefined,
    dependsOn: undefined,
    uses: undefined,
  };
}

function bodyOf({ definition, columns }: IndexRow, table: Relation): string {
  if (definition !== "") return settle(definition).replace(HEAD, "");
  const names = columns.split(" ").map((number) => table.columns[Number(number)]?.bareName);
  return `USING btree (${names.join(", ")})`;
}

export function wholeOf({ whole }: IndexUse, { relations }: Catalog): string | undefined {
  if (!whole) return undefined;
  if (whole.constraint === null) return `index:${qualifiedName(whole.schema, whole.index)}`;
  return `constraint:${relations.get(whole.table)?.sqlName}.${quoteName(whole.constraint)}`;
}

export function usesOf({ clustered, identifiesRows }: IndexUse, index: string): Setting[] {
  const settings: Setting[] = [];
  if (clustered) {
    settings.push({ key: "cluster", set: `CLUSTER ON ${quoteName(index)}`, reset: "SET WITHOUT CLUSTER" });
  }
  if (identifiesRows) settings.push(replicaIdentity(`USING INDEX ${quoteName(index)}`));
  return settings.map((setting) => ({ ...setting, onTable: true }));
}
