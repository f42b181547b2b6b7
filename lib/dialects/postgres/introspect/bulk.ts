import type { Session } from "@/lib/connections/session";

/**
 * For queries with a row for every table or index. One JSON value is several times cheaper to parse than
 * the rows are. An oid must be cast to bigint, or it arrives as text.
 */
export async function queryAsJson<Row>(session: Session, sql: string): Promise<Row[]> {
  const [result] = await session.query<{ rows: Row[] | null }>(
    `SELECT json_agg(found) AS rows FROM (${sql}) found`,
  );
  return result?.rows ?? [];
}

/** The values of each field of some rows, in the rows' order. */
export type Columnar<Row> = { readonly [Field in keyof Row]: readonly Row[Field][] };

/** Like queryAsJson, for rows so many that the server would spend most of its time on the fields' names. */
export async function queryColumnar<Row>(
  session: Session,
  sql: string,
  fields: readonly (keyof Row & string)[],
): Promise<Columnar<Row>> {
  const arrays = fields.map((field) => `coalesce(json_agg(found."${field}"), '[]') AS "${field}"`);
  const [result] = await session.query(`SELECT ${arrays.join(", ")} FROM (${sql}) found`);
  return result as Columnar<Row>;
}
