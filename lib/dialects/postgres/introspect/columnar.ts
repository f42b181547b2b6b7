import type { Session } from "@/lib/connections/session";

/**
 * For queries with a row for every column or dependency. A JSON array a field is several times cheaper to
 * write and to parse than the rows are. An oid must be cast to bigint, or it arrives as text.
 */
export async function queryColumnar<Row>(
  session: Session,
  sql: string,
  fields: readonly (keyof Row & string)[],
): Promise<Row[]> {
  const arrays = fields.map((field) => `json_agg(found."${field}") AS "${field}"`);
  const [result] = await session.query<Record<string, unknown[] | null>>(
    `SELECT ${arrays.join(", ")} FROM (${sql}) found`,
  );
  const rows: Record<string, unknown>[] = [];
  for (const field of fields) {
    result?.[field]?.forEach((value, position) => {
      rows[position] ??= {};
      rows[position][field] = value;
    });
  }
  return rows as Row[];
}
