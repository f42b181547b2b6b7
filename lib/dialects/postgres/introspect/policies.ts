import { clauses } from "../ddl/writer";
import { addressOf, type Catalog, type Found, onTableAs, toParts } from "./catalog";
import { settle } from "./settle";

const POLICIES = `
  SELECT p.polrelid AS relation,
         ${addressOf("p")},
         p.polname AS name,
         p.polpermissive AS permissive,
         CASE p.polcmd WHEN 'r' THEN 'SELECT' WHEN 'a' THEN 'INSERT' WHEN 'w' THEN 'UPDATE' WHEN 'd' THEN 'DELETE' END AS command,
         ARRAY(SELECT quote_ident(rolname) FROM pg_roles WHERE oid = ANY (p.polroles) ORDER BY rolname) AS roles,
         pg_get_expr(p.polqual, p.polrelid) AS visible,
         pg_get_expr(p.polwithcheck, p.polrelid) AS writable
  FROM pg_policy p
  ORDER BY p.polname`;

interface PolicyRow {
  readonly relation: number;
  readonly address: string;
  readonly name: string;
  readonly permissive: boolean;
  readonly command: string | null;
  readonly roles: string[];
  readonly visible: string | null;
  readonly writable: string | null;
}

export async function readPolicies(catalog: Catalog): Promise<Found[]> {
  const rows = await catalog.session.query<PolicyRow>(POLICIES);
  return toParts(catalog, rows, (row, table) => {
    const names = onTableAs("POLICY", table, row);
    const create = clauses(
      `CREATE POLICY ${names.sqlName}`,
      !row.permissive && "AS RESTRICTIVE",
      row.command !== null && `FOR ${row.command}`,
      row.roles.length > 0 && `TO ${row.roles.join(", ")}`,
      row.visible !== null && `USING (${settle(row.visible)})`,
      row.writable !== null && `WITH CHECK (${settle(row.writable)})`,
    );
    return { ...names, form: "plain", create };
  });
}
