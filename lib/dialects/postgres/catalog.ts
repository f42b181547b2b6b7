import type { Session } from "@/lib/connections/session";
import type { Catalog, TableLocation } from "../dialect";
import { qualifiedName, quoteName } from "./quote";

const LOCATE = `
  SELECT n.nspname AS schema, current_schema() AS "defaultSchema"
  FROM (SELECT to_regclass(quote_ident($1)) AS oid) wanted
  LEFT JOIN pg_class c ON c.oid = wanted.oid
  LEFT JOIN pg_namespace n ON n.oid = c.relnamespace`;

const LOCATE_IN = `
  SELECT c.oid IS NOT NULL AS exists
  FROM pg_namespace n
  LEFT JOIN pg_class c ON c.relnamespace = n.oid AND c.relname = $2
  WHERE n.nspname = $1`;

const COLUMNS = `
  SELECT lower(attname) AS name
  FROM pg_attribute
  WHERE attrelid = $1::regclass AND attnum > 0 AND NOT attisdropped`;

const WRITING_FUNCTIONS = `
  SELECT DISTINCT lower(proname) AS name
  FROM pg_proc
  WHERE provolatile = 'v'`;

// With its partitions. As the planner does, this scales the last ANALYZE to the table's size now.
const SIZE = `
  SELECT coalesce(sum(pg_total_relation_size(oid)), 0) AS bytes,
         coalesce(sum(CASE WHEN reltuples > 0 AND relpages > 0
                           THEN reltuples / relpages * pg_relation_size(oid) / current_setting('block_size')::int
                           ELSE pg_stat_get_live_tuples(oid) END), 0)::bigint AS rows
  FROM pg_class
  WHERE relkind <> 'p' AND (oid = $1::regclass OR oid IN (SELECT relid FROM pg_partition_tree($1::regclass)))`;

const WEIGHT = `
  SELECT coalesce(sum(pg_relation_size(oid)), 0) AS bytes
  FROM pg_class
  WHERE oid >= 16384 AND relkind = 'r' AND coalesce(relnamespace = to_regnamespace(quote_ident($1)), true)`;

const ROWS_ARE_HIDDEN = `
  SELECT row_security_active($1) OR NOT has_any_column_privilege($1, 'SELECT')
         OR NOT (SELECT relispopulated FROM pg_class WHERE oid = $1::regclass) AS hidden`;

const SCHEMA_CHECKSUM = `(
    WITH own AS (SELECT oid, nspname FROM pg_namespace WHERE nspname !~ '^pg_|^information_schema$'),
    relations AS (SELECT c.oid, nspname, relname FROM pg_class c JOIN own ON own.oid = relnamespace),
    lines(line) AS (
      SELECT concat_ws(' ', nspname, relname, pg_get_indexdef(oid), pg_get_viewdef(oid)) FROM relations
      UNION ALL
      SELECT concat_ws(' ', nspname, relname, attname, format_type(atttypid, atttypmod), attnotnull,
                       pg_get_expr(adbin, adrelid))
      FROM pg_attribute JOIN relations ON oid = attrelid
      LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum)
      WHERE attnum > 0 AND NOT attisdropped
      UNION ALL
      SELECT concat_ws(' ', nspname, relname, pg_get_constraintdef(c.oid))
      FROM pg_constraint c JOIN relations r ON r.oid = conrelid
      UNION ALL
      SELECT concat_ws(' ', nspname, proname, prosrc) FROM pg_proc JOIN own ON own.oid = pronamespace
      UNION ALL
      SELECT concat_ws(' ', enumtypid::regtype, enumlabel) FROM pg_enum
    )
    SELECT md5(coalesce(string_agg(md5(line), '' ORDER BY md5(line) COLLATE "C"), '')) FROM lines
  )`;

export const catalog: Catalog = {
  schemaChecksum: SCHEMA_CHECKSUM,
  locate: async (session, table) => locationOf(table, await whereabouts(session, table)),
  async locateOwn(session, table) {
    const { schema, defaultSchema } = await whereabouts(session, table);
    return locationOf(table, { schema: schema === defaultSchema ? schema : null, defaultSchema });
  },
  async locateIn(session, schema, table) {
    const [found] = await session.query<{ exists: boolean }>(LOCATE_IN, [schema, table]);
    const sqlName = qualifiedName(schema, table);
    return found ? { sqlName, exists: found.exists } : { sqlName, exists: false, absentSchema: schema };
  },
  async columnsOf(session, sqlName) {
    const rows = await session.query<{ name: string }>(COLUMNS, [sqlName]);
    return rows.map(({ name }) => name);
  },
  hasRows,
  async sizeOf(session, { sqlName }) {
    const [size] = await session.query<{ bytes: string; rows: string }>(SIZE, [sqlName]);
    return { bytes: Number(size?.bytes), rows: Number(size?.rows) };
  },
  weigh: async (session, schema) =>
    Number((await session.query<{ bytes: string }>(WEIGHT, [schema]))[0]?.bytes),
  async writingFunctions(session) {
    const rows = await session.query<{ name: string }>(WRITING_FUNCTIONS);
    return rows.map(({ name }) => name);
  },
};

interface Whereabouts {
  /** Where the search path finds it. */
  readonly schema: string | null;
  readonly defaultSchema: string | null;
}

async function whereabouts(session: Session, table: string): Promise<Whereabouts> {
  const [found] = await session.query<Whereabouts>(LOCATE, [table]);
  return found ?? { schema: null, defaultSchema: null };
}

function locationOf(table: string, { schema, defaultSchema }: Whereabouts): TableLocation {
  const home = schema ?? defaultSchema;
  const parts = home ? [home, table] : [table];
  return { sqlName: parts.map(quoteName).join("."), exists: Boolean(schema) };
}

async function hasRows(session: Session, sqlName: string): Promise<boolean> {
  // A table that only looks empty to this user must not be taken for empty.
  const [access] = await session.query<{ hidden: boolean }>(ROWS_ARE_HIDDEN, [sqlName]);
  if (access?.hidden) return true;
  const rows = await session.query(`SELECT 1 FROM ${sqlName} LIMIT 1`);
  return rows.length > 0;
}
