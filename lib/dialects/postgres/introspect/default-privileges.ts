import { UNCHANGED } from "../ddl/privileges";
import { type AccessRow, privilegesOf } from "./acl";
import { addressOf, type Catalog, type Found } from "./catalog";

// Those of a schema add to the database's, and so start from nothing.
const DEFAULT_PRIVILEGES = `
  SELECT ${addressOf("d")},
         pg_get_userbyid(d.defaclrole) AS owner,
         n.nspname AS schema,
         CASE d.defaclobjtype
           WHEN 'r' THEN 'TABLES'
           WHEN 'S' THEN 'SEQUENCES'
           WHEN 'f' THEN 'FUNCTIONS'
           WHEN 'T' THEN 'TYPES'
           WHEN 'n' THEN 'SCHEMAS'
           ELSE 'LARGE OBJECTS'
         END AS on,
         d.defaclacl::text[] AS acl,
         CASE WHEN n.oid IS NULL THEN
           acldefault(replace(d.defaclobjtype::text, 'S', 's')::"char", d.defaclrole)::text[]
         END AS "initialAcl"
  FROM pg_default_acl d
  LEFT JOIN pg_namespace n ON n.oid = d.defaclnamespace
  ORDER BY owner, n.nspname NULLS FIRST, d.defaclobjtype`;

interface DefaultPrivilegesRow extends AccessRow {
  readonly address: string;
  readonly schema: string | null;
  readonly on: string;
}

export async function readDefaultPrivileges({ session }: Catalog): Promise<Found[]> {
  const rows = await session.query<DefaultPrivilegesRow>(DEFAULT_PRIVILEGES);
  return rows.map((row) => {
    const name = `${row.on.toLowerCase()} of ${row.owner}${row.schema ? ` in ${row.schema}` : ""}`;
    return {
      form: "default privileges",
      address: row.address,
      id: `default privileges:${name}`,
      kind: "default privileges",
      name,
      bareName: name,
      keyword: "DEFAULT PRIVILEGES",
      sqlName: "",
      role: row.owner,
      schema: row.schema ?? undefined,
      on: row.on,
      given: privilegesOf(row) ?? UNCHANGED,
    };
  });
}
