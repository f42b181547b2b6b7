import { quoteText } from "../quote";
import {
  addressOf,
  type Catalog,
  type Found,
  inSchema,
  inSchemaAs,
  type NamedRow,
  someOf,
  standsAlone,
} from "./catalog";

// The column for the locale has had three names since PostgreSQL 13.
const COLLATIONS = `
  SELECT ${addressOf("c")},
         n.nspname AS schema,
         c.collname AS name,
         pg_get_userbyid(c.collowner) AS owner,
         CASE c.collprovider WHEN 'i' THEN 'icu' WHEN 'b' THEN 'builtin' ELSE 'libc' END AS provider,
         c.collisdeterministic AS deterministic,
         coalesce(fields ->> 'colllocale', fields ->> 'colliculocale', c.collcollate::text) AS locale,
         nullif(c.collctype, c.collcollate) AS ctype,
         fields ->> 'collicurules' AS rules
  FROM pg_collation c
  ${inSchema("c.collnamespace")}
  CROSS JOIN to_jsonb(c) AS fields
  WHERE n.nspname <> 'pg_catalog' AND ${standsAlone("c")}
  ORDER BY n.nspname, c.collname`;

interface CollationRow extends NamedRow {
  readonly provider: string;
  readonly deterministic: boolean;
  readonly locale: string;
  readonly ctype: string | null;
  readonly rules: string | null;
}

export async function readCollations({ session }: Catalog): Promise<Found[]> {
  const rows = await session.query<CollationRow>(COLLATIONS);
  return rows.map((row) => {
    const names = inSchemaAs("collation", "COLLATION", row);
    const options = someOf([
      `PROVIDER = ${row.provider}`,
      `${row.ctype ? "LC_COLLATE" : "LOCALE"} = ${quoteText(row.locale)}`,
      row.ctype && `LC_CTYPE = ${quoteText(row.ctype)}`,
      !row.deterministic && "DETERMINISTIC = false",
      row.rules && `RULES = ${quoteText(row.rules)}`,
    ]);
    return { ...names, form: "plain", create: `CREATE COLLATION ${names.sqlName} (${options?.join(", ")})` };
  });
}
