import type { Session } from "@/lib/connections/session";
import type { Catalog, TableLocation } from "../dialect";
import { quoteName } from "./quote";

const LOCATE = `
  SELECT 1
  FROM information_schema.tables
  WHERE table_schema = DATABASE() AND table_name = ?`;

// MySQL 8 otherwise answers for a whole day with what it first found, even that a table is empty.
const FRESH_SIZES = "/*!80003 SET SESSION information_schema_stats_expiry = 0 */";

const SIZE = `
  SELECT data_length + index_length AS bytes, table_rows AS n
  FROM information_schema.tables
  WHERE table_schema = DATABASE() AND table_name = ?`;

const WEIGHT = `
  SELECT COALESCE(SUM(data_length), 0) AS bytes
  FROM information_schema.tables
  WHERE table_schema = DATABASE()`;

// MySQL does not enforce what a function declares about itself, so any stored one may write.
const STORED_FUNCTIONS = `
  SELECT LOWER(routine_name) AS name
  FROM information_schema.routines
  WHERE routine_schema = DATABASE() AND routine_type = 'FUNCTION'`;

// A sum, since GROUP_CONCAT cuts its result short. No stored programs: each account sees other ones.
const SCHEMA_CHECKSUM = `(
    SELECT CAST(COALESCE(SUM(crc), 0) AS CHAR) FROM (
      SELECT CRC32(CONCAT_WS(' ', HEX(table_name), HEX(column_name), HEX(column_type), HEX(is_nullable),
                             HEX(column_default), HEX(collation_name))) AS crc
      FROM information_schema.columns WHERE table_schema = DATABASE()
      UNION ALL
      SELECT CRC32(CONCAT_WS(' ', HEX(table_name), HEX(index_name), HEX(column_name), seq_in_index, non_unique))
      FROM information_schema.statistics WHERE table_schema = DATABASE()
    ) parts
  )`;

export const catalog: Catalog = {
  schemaChecksum: SCHEMA_CHECKSUM,
  locate,
  locateOwn: locate,
  locateIn: (session, _schema, table) => locate(session, table),
  async columnsOf(session, sqlName) {
    const rows = await session.query<{ Field: string }>(`SHOW COLUMNS FROM ${sqlName}`);
    return rows.map(({ Field }) => Field.toLowerCase());
  },
  async hasRows(session, sqlName) {
    const rows = await session.query(`SELECT 1 FROM ${sqlName} LIMIT 1`);
    return rows.length > 0;
  },
  async sizeOf(session, { bareName }) {
    await session.execute(FRESH_SIZES);
    const [size] = await session.query<{ bytes: string; n: string }>(SIZE, [bareName]);
    return { bytes: Number(size?.bytes ?? 0), rows: Number(size?.n ?? 0) };
  },
  async weigh(session) {
    await session.execute(FRESH_SIZES);
    return Number((await session.query<{ bytes: string }>(WEIGHT))[0]?.bytes);
  },
  async writingFunctions(session) {
    const rows = await session.query<{ name: string }>(STORED_FUNCTIONS);
    return ["nextval", "setval", ...rows.map(({ name }) => name)];
  },
};

async function locate(session: Session, table: string): Promise<TableLocation> {
  const rows = await session.query(LOCATE, [table]);
  return { sqlName: quoteName(table), exists: rows.length > 0 };
}
