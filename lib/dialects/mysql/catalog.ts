import type { Catalog } from "../dialect";
import { quoteName } from "./quote";

const LOCATE = `
  SELECT 1
  FROM information_schema.tables
  WHERE table_schema = DATABASE() AND table_name = ?`;

// MySQL does not enforce what a function declares about itself, so any stored one may write.
const STORED_FUNCTIONS = `
  SELECT LOWER(routine_name) AS name
  FROM information_schema.routines
  WHERE routine_schema = DATABASE() AND routine_type = 'FUNCTION'`;

export const catalog: Catalog = {
  async locate(session, table) {
    const rows = await session.query(LOCATE, [table]);
    return { sqlName: quoteName(table), exists: rows.length > 0 };
  },
  async hasRows(session, sqlName) {
    const rows = await session.query(`SELECT 1 FROM ${sqlName} LIMIT 1`);
    return rows.length > 0;
  },
  async writingFunctions(session) {
    const rows = await session.query<{ name: string }>(STORED_FUNCTIONS);
    return ["nextval", "setval", ...rows.map(({ name }) => name)];
  },
};
