import type { Session } from "@/lib/connections/session";
import type { Catalog, TableLocation } from "../dialect";
import { quoteName } from "./quote";

const LOCATE = `
  SELECT n.nspname AS schema, current_schema() AS "defaultSchema"
  FROM (SELECT to_regclass(quote_ident($1)) AS oid) wanted
  LEFT JOIN pg_class c ON c.oid = wanted.oid
  LEFT JOIN pg_namespace n ON n.oid = c.relnamespace`;

const WRITING_FUNCTIONS = `
  SELECT DISTINCT lower(proname) AS name
  FROM pg_proc
  WHERE provolatile = 'v'`;

const ROWS_ARE_HIDDEN = `
  SELECT row_security_active($1) OR NOT has_any_column_privilege($1, 'SELECT')
         OR NOT (SELECT relispopulated FROM pg_class WHERE oid = $1::regclass) AS hidden`;

export const catalog: Catalog = {
  locate,
  hasRows,
  async writingFunctions(session) {
    const rows = await session.query<{ name: string }>(WRITING_FUNCTIONS);
    return rows.map(({ name }) => name);
  },
};

async function locate(session: Session, table: string): Promise<TableLocation> {
  const [found] = await session.query<{ schema: string | null; defaultSchema: string | null }>(LOCATE, [
    table,
  ]);
  const schema = found?.schema ?? found?.defaultSchema;
  const parts = schema ? [schema, table] : [table];
  return { sqlName: parts.map(quoteName).join("."), exists: Boolean(found?.schema) };
}

async function hasRows(session: Session, sqlName: string): Promise<boolean> {
  // A table that only looks empty to this user must not be taken for empty.
  const [access] = await session.query<{ hidden: boolean }>(ROWS_ARE_HIDDEN, [sqlName]);
  if (access?.hidden) return true;
  const rows = await session.query(`SELECT 1 FROM ${sqlName} LIMIT 1`);
  return rows.length > 0;
}
