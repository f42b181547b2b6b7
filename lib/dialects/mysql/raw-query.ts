import type mysql from "mysql2/promise";
import type { RawColumn, RawResult } from "@/lib/connections/session";

const BINARY_CHARSET = 63;

/** BIT, the strings and blobs, and GEOMETRY. Numbers, dates and JSON have the binary character set too. */
const MAY_BE_BYTES = new Set([15, 16, 249, 250, 251, 252, 253, 254, 255]);

type Row = readonly (Buffer | null)[];

export async function queryRaw(
  connection: mysql.Connection,
  sql: string,
  parameters: readonly unknown[],
): Promise<RawResult> {
  const values = parameters.length > 0 ? [...parameters] : undefined;
  const [answer, fields] = await connection.query({ sql, values, rowsAsArray: true, typeCast: false });
  if (!fields) {
    const { affectedRows, insertId } = answer as mysql.ResultSetHeader;
    return { columns: [], rows: [], count: affectedRows, lastId: String(insertId) };
  }
  // A CALL gives a list of results.
  const [first] = fields;
  if (Array.isArray(first)) return resultOf((answer as unknown as Row[][])[0] ?? [], first);
  return resultOf(answer as unknown as Row[], fields);
}

function resultOf(rows: readonly Row[], fields: readonly mysql.FieldPacket[]): RawResult {
  const columns = fields.map(({ name, columnType: type = 0, characterSet }): RawColumn => {
    return { name, type, isBytes: characterSet === BINARY_CHARSET && MAY_BE_BYTES.has(type) };
  });
  const decode = (value: Buffer | null, index: number) =>
    value?.toString(columns[index]?.isBytes ? "base64" : "utf8") ?? null;
  return { columns, rows: rows.map((row) => row.map(decode)), count: rows.length };
}
