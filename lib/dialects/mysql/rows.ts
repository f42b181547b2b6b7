import type { Session } from "@/lib/connections/session";
import type { TableOutline } from "@/lib/schema/outline";
import type { Rows, RowValue, TableCopying } from "../rows";
import { quoteName, quoteText } from "./quote";

const STORED_COLUMNS = `
  SELECT column_name AS name, data_type AS type
  FROM information_schema.columns
  WHERE table_schema = DATABASE() AND table_name = ? AND COALESCE(generation_expression, '') = ''
  ORDER BY ordinal_position`;

const BYTES = /binary|blob|bit|geom|point|linestring|polygon|vector/;

interface Column {
  readonly name: string;
  readonly type: string;
}

export const rows: Rows = {
  describe,
  fillsRequiredColumns: true,
  loading: [
    "SET SESSION foreign_key_checks = 0",
    "SET SESSION sql_mode = 'NO_AUTO_VALUE_ON_ZERO,ALLOW_INVALID_DATES'",
    "SET SESSION time_zone = '+00:00'",
  ],
  insertMissing({ sqlName }, columns, values) {
    const names = columns.map(quoteName);
    const tuples = values.map((row) => `  (${row.join(", ")})`);
    // Not INSERT IGNORE, which would also cut short a value that does not fit.
    const ifTaken = `ON DUPLICATE KEY UPDATE ${names[0]} = ${names[0]}`;
    return [`INSERT INTO ${sqlName} (${names.join(", ")}) VALUES\n${tuples.join(",\n")}\n${ifTaken}`];
  },
  literal,
  truncate(tables) {
    const names = tables.filter(({ holdsRows }) => holdsRows).map(({ sqlName }) => sqlName);
    return ["SET SESSION foreign_key_checks = 0", ...names.map((name) => `TRUNCATE TABLE ${name}`)];
  },
};

async function describe(session: Session, { sqlName, bareName }: TableOutline): Promise<TableCopying> {
  const columns = await session.query<Column>(STORED_COLUMNS, [bareName]);
  const tuple = `CONCAT('(', CONCAT_WS(',', ${columns.map(literalOfColumn).join(", ")}), ')')`;
  const hash = `CAST(CONV(LEFT(MD5(${tuple}), 15), 16, 10) AS UNSIGNED)`;
  return {
    tuple,
    insert: `INSERT INTO ${sqlName} (${columns.map(({ name }) => quoteName(name)).join(", ")}) VALUES`,
    checksum: `(SELECT CONCAT(COUNT(*), ':', COALESCE(SUM(${hash}), 0)) FROM ${sqlName} copied)`,
  };
}

/** In hexadecimal, which means the same under every sql_mode and character set. */
function literalOfColumn({ name, type }: Column): string {
  const column = `copied.${quoteName(name)}`;
  const asBytes = `CONCAT('X''', HEX(CAST(${column} AS BINARY)), '''')`;
  const asText = `CONCAT('_utf8mb4 X''', HEX(CONVERT(${column} USING utf8mb4)), '''')`;
  const asMoment = `IF(UNIX_TIMESTAMP(${column}) = 0, '0', CONCAT('FROM_UNIXTIME(', UNIX_TIMESTAMP(${column}), ')'))`;
  const usual = BYTES.test(type) ? asBytes : asText;
  return `IF(${column} IS NULL, 'NULL', ${type === "timestamp" ? asMoment : usual})`;
}

function literal(value: RowValue): string {
  if (value === null) return "NULL";
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  if (typeof value === "string") return quoteText(value);
  return "json" in value ? quoteText(value.json) : quoteText(value.join(","));
}
