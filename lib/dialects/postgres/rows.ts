import type { Session } from "@/lib/connections/session";
import type { ColumnOutline, TableOutline } from "@/lib/schema/outline";
import type { Rows, RowValue, TableCopying } from "../rows";
import { quoteName, quoteText } from "./quote";

const STORED_COLUMNS = `
  SELECT attname AS name
  FROM pg_attribute
  WHERE attrelid = $1::regclass AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
  ORDER BY attnum`;

// Values as any server reads them back. Without row security, a table that would hide rows fails instead.
const READING = `
  SET LOCAL DateStyle = 'ISO';
  SET LOCAL IntervalStyle = 'iso_8601';
  SET LOCAL extra_float_digits = 3;
  SET LOCAL row_security = off`;

export const rows: Rows = {
  describe,
  fillsRequiredColumns: false,
  loading: ["SET session_replication_role = replica"],
  insertMissing,
  literal,
  truncate(tables) {
    // The rows of a foreign table are another database's.
    const names = tables.filter(({ kind }) => kind === "table").map(({ sqlName }) => sqlName);
    return names.length > 0 ? [`TRUNCATE ${names.join(", ")} RESTART IDENTITY`] : [];
  },
};

async function describe(session: Session, { sqlName }: TableOutline): Promise<TableCopying> {
  await session.execute(READING);
  const columns = (await session.query<{ name: string }>(STORED_COLUMNS, [sqlName])).map(({ name }) =>
    quoteName(name),
  );
  const literals = columns.map((column) => `quote_nullable(copied.${column})`);
  // The binary form of a row, unlike its text, is the same in every time zone and date style.
  const hash = "('x' || left(md5(record_send(copied.*)), 15))::bit(60)::bigint";
  return {
    tuple: `'(' || array_to_string(ARRAY[${literals.join(", ")}], ',') || ')'`,
    insert: `INSERT INTO ${sqlName} (${columns.join(", ")}) OVERRIDING SYSTEM VALUE VALUES`,
    checksum: `(SELECT count(*) || ':' || coalesce(sum(${hash}), 0) FROM ${sqlName} copied)`,
  };
}

function insertMissing(
  table: TableOutline,
  columns: readonly string[],
  values: readonly (readonly string[])[],
): string[] {
  const tuples = values.map((row) => `  (${row.join(", ")})`);
  const head = `INSERT INTO ${table.sqlName} (${columns.map(quoteName).join(", ")}) OVERRIDING SYSTEM VALUE VALUES`;
  const keys = table.columns.filter(
    ({ name, type, primaryKey }) => primaryKey && columns.includes(name) && /int/.test(type),
  );
  return [
    `${head}\n${tuples.join(",\n")}\nON CONFLICT DO NOTHING`,
    ...keys.map(({ name }) => catchUp(table, name)),
  ];
}

/** A sequence does not notice the ids that it did not give, and would give them again. */
function catchUp({ sqlName }: TableOutline, column: string): string {
  return `SELECT setval(counter, highest)
FROM pg_get_serial_sequence(${quoteText(sqlName)}, ${quoteText(column)}) counter,
     (SELECT max(${quoteName(column)}) AS highest FROM ${sqlName}) ids
WHERE highest > coalesce(pg_sequence_last_value(counter), 0)`;
}

function literal(value: RowValue, column: ColumnOutline): string {
  if (value === null) return "NULL";
  if (typeof value !== "object") return quoteText(String(value));
  if ("json" in value) return quoteText(value.json);
  return `ARRAY[${value.map((item) => literal(item, column)).join(", ")}]::${column.type}`;
}
