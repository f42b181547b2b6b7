import { collationName } from "./catalog";

/** The columns of a view or a composite type, as a JSON array of Attribute. */
export function attributesOf(relation: string): string {
  const collation = collationName("a.attcollation", "of_type.typcollation");
  return `(
    SELECT coalesce(json_agg(json_build_object(
             'name', a.attname,
             'type', concat_ws(' COLLATE ', format_type(a.atttypid, a.atttypmod), ${collation})
           ) ORDER BY a.attnum), '[]')
    FROM pg_attribute a
    JOIN pg_type of_type ON of_type.oid = a.atttypid
    WHERE a.attrelid = ${relation} AND a.attnum > 0 AND NOT a.attisdropped
  )`;
}
