import { quoteName } from "../quote";
import { accessColumns } from "./acl";
import { addressOf, type Catalog, type Found, inDatabaseAs, type NamedRow, standsAlone } from "./catalog";

const SCHEMAS = `
  SELECT ${addressOf("n")},
         n.nspname AS name,
         ${accessColumns("n.nspowner", "n.nspacl", "n")}
  FROM pg_namespace n
  WHERE n.nspname !~ '^pg_'
    AND n.nspname <> 'information_schema'
    AND (n.oid = 2200 OR ${standsAlone("n")})
  ORDER BY n.nspname`;

export async function readSchemas({ session }: Catalog): Promise<Found[]> {
  const rows = await session.query<NamedRow>(SCHEMAS);
  return rows.map((row) => ({
    ...inDatabaseAs("SCHEMA", row),
    form: "plain",
    create: createSchema(row.name),
  }));
}

function createSchema(name: string): string {
  return `CREATE SCHEMA ${quoteName(name)}`;
}
