import { unquote } from "@/lib/core/unquote";
import type { PortableType, Transfer, TransferColumn } from "../transfer";
import { quoteName, quoteText } from "./quote";

const COLUMNS = `
  SELECT c.column_name AS name, c.data_type AS base, c.column_type AS type, c.collation_name AS collation,
         c.is_nullable AS nullable, c.extra AS extra, k.seq_in_index AS place
  FROM information_schema.columns c
  LEFT JOIN information_schema.statistics k
    ON k.table_schema = DATABASE() AND k.table_name = ? AND k.index_name = 'PRIMARY' AND k.column_name = c.column_name
  WHERE c.table_schema = DATABASE() AND c.table_name = ?
  ORDER BY k.seq_in_index IS NULL, k.seq_in_index, c.ordinal_position`;

type ColumnRow = Record<"name" | "base" | "type" | "nullable" | "extra", string> &
  Record<"collation" | "place", string | null>;

const INTEGER_BYTES: Readonly<Record<string, number>> = {
  tinyint: 1,
  smallint: 2,
  year: 2,
  mediumint: 3,
  int: 4,
  bigint: 8,
  bit: 9,
};

const KINDS: Readonly<Record<string, PortableType>> = {
  float: { kind: "float", size: 4 },
  double: { kind: "float", size: 8 },
  date: { kind: "date" },
  time: { kind: "time" },
  datetime: { kind: "timestamp" },
  timestamp: { kind: "instant" },
  json: { kind: "json" },
  uuid: { kind: "uuid" },
  inet4: { kind: "text" },
  inet6: { kind: "text" },
};

const NAMED: Readonly<Record<string, string>> = {
  boolean: "tinyint(1)",
  date: "date",
  time: "time(6)",
  timestamp: "datetime(6)",
  // A timestamp ends in 2038.
  instant: "datetime(6)",
  json: "json",
  uuid: "char(36)",
};

/** Values that differ only in case must not become one key. */
const EXACT = "COLLATE utf8mb4_bin";

/** Several longer ones would be more than a row may hold. */
const LONGEST_VARCHAR = 1000;
const KEY_LENGTH = 255;

export const transfer: Transfer = {
  settings: [
    "SET NAMES utf8mb4",
    "SET time_zone = '+00:00'",
    "SET sql_mode = 'STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO'",
  ],
  beginSnapshot: [
    "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ",
    "START TRANSACTION WITH CONSISTENT SNAPSHOT, READ ONLY",
  ],
  numbering: "AUTO_INCREMENT",

  async describe(session, sqlName) {
    const name = unquote(sqlName);
    return (await session.query<ColumnRow>(COLUMNS, [name, name])).map((row) => ({
      ...portable(row),
      name: row.name,
      type: row.collation ? `${row.type} COLLATE ${row.collation}` : row.type,
      isNullable: row.nullable === "YES",
      isKey: row.place !== null,
      isNumbered: row.extra.includes("auto_increment"),
      isGenerated: /(?:VIRTUAL|STORED) GENERATED/.test(row.extra),
      isBuiltIn: true,
    }));
  },

  typeFor({ kind, size, scale = 0, isKey }) {
    if (kind === "integer")
      return Object.keys(INTEGER_BYTES).find((name) => INTEGER_BYTES[name] === size) ?? "bigint";
    if (kind === "decimal")
      return size && size <= 65 && scale <= 30 ? `decimal(${size},${scale})` : "decimal(65,30)";
    if (kind === "float") return size === 4 ? "float" : "double";
    if (kind === "binary") return isKey ? `varbinary(${KEY_LENGTH})` : "longblob";
    const length = kind === "text" && size && size <= LONGEST_VARCHAR ? size : undefined;
    const limit = isKey ? Math.min(length ?? KEY_LENGTH, KEY_LENGTH) : length;
    return NAMED[kind] ?? `${limit ? `varchar(${limit})` : "longtext"} ${EXACT}`;
  },

  literal,

  async read(session, { sqlName, columns }, clauses) {
    const { rows } = await session.queryRaw(
      `SELECT ${columns.map(cellOf).join(", ")} FROM ${sqlName} ${clauses}`,
      [],
    );
    return [...rows];
  },

  async insert(session, { sqlName, columns }, rows) {
    const names = columns.map(({ name }) => quoteName(name));
    const tuples = rows.map((row) => `(${columns.map((column, at) => literal(column, row[at])).join(",")})`);
    await session.execute(`INSERT INTO ${sqlName} (${names.join(", ")}) VALUES ${tuples.join(",")}`);
    return undefined;
  },

  // MySQL 8 keeps an old value in information_schema for a day.
  async lastNumber(session, sqlName) {
    const [row] = await session.query<Record<string, string>>(`SHOW CREATE TABLE ${sqlName}`);
    const [, next] = /^\) .*\bAUTO_INCREMENT=(\d+)/m.exec(row?.["Create Table"] ?? "") ?? [];
    return next && String(BigInt(next) - 1n);
  },

  async numberAfter(session, sqlName, column, last) {
    const own = (await transfer.lastNumber(session, sqlName, column)) ?? "0";
    if (BigInt(last) > BigInt(own))
      await session.execute(`ALTER TABLE ${sqlName} AUTO_INCREMENT = ${BigInt(last) + 1n}`);
  },
};

function portable({ base, type, collation }: ColumnRow): PortableType {
  const [, size, scale] = /^\w+\((\d+)(?:,(\d+))?\)/.exec(type) ?? [];
  const bytes = INTEGER_BYTES[base];
  if (type === "tinyint(1)") return { kind: "boolean" };
  if (bytes) return { kind: "integer", size: bytes + Number(type.includes("unsigned")) };
  if (base === "decimal") return { kind: "decimal", size: Number(size), scale: Number(scale) };
  // What has no collation and no other kind is bytes: blobs, and geometries too.
  return (
    KINDS[base] ??
    (collation
      ? { kind: "text", size: base.endsWith("char") ? Number(size) : undefined }
      : { kind: "binary" })
  );
}

/** A float prints only six digits of itself. */
function cellOf({ name, kind, type }: TransferColumn): string {
  const column = quoteName(name);
  if (kind === "binary") return `LOWER(HEX(${column}))`;
  if (kind === "float") return `${column} + 0e0`;
  return `CAST(${type.startsWith("bit") ? `${column} + 0` : column} AS CHAR)`;
}

/** A number in quotes would be compared as a double, and lose digits. */
function literal({ kind }: TransferColumn, text: string | null | undefined): string {
  if (text === null || text === undefined) return "NULL";
  if (kind === "binary") return `UNHEX(${quoteText(text)})`;
  return (kind === "integer" || kind === "decimal") && /^-?\d+(?:\.\d+)?$/.test(text)
    ? text
    : quoteText(text);
}
