import type { Setting } from "../ddl/objects";
import { qualifiedName, quoteName } from "../quote";
import { accessColumns } from "./acl";
import { queryAsJson } from "./bulk";
import {
  addressOf,
  type Catalog,
  type Found,
  inSchema,
  inSchemaAs,
  type NamedRow,
  relationOf,
  someOf,
  standsAlone,
  storageOptions,
} from "./catalog";
import { foreignOptions } from "./foreign-data";
import { settle } from "./settle";

const TABLES = `
  SELECT ${addressOf("c")},
         c.oid::bigint AS oid,
         n.nspname AS schema,
         c.relname AS name,
         c.relpersistence = 'u' AS unlogged,
         nullif(am.amname, 'heap') AS "accessMethod",
         c.reloptions AS options,
         toast.reloptions AS "toastOptions",
         c.relrowsecurity AS "rowSecurity",
         c.relforcerowsecurity AS "forcedRowSecurity",
         CASE WHEN c.relkind <> 'f' THEN c.relreplident END AS "replicaIdentity",
         CASE WHEN c.relkind = 'p' THEN pg_get_partkeydef(c.oid) END AS "partitionKey",
         pg_get_expr(c.relpartbound, c.oid) AS bound,
         (
           SELECT json_agg(json_build_array(pn.nspname, p.relname) ORDER BY i.inhseqno)
           FROM pg_inherits i
           JOIN pg_class p ON p.oid = i.inhparent
           JOIN pg_namespace pn ON pn.oid = p.relnamespace
           WHERE i.inhrelid = c.oid
         ) AS parents,
         nullif(c.reloftype, 0)::regtype::text AS "ofType",
         s.srvname AS server,
         f.ftoptions AS "foreignOptions",
         published.publications,
         ${accessColumns("c.relowner", "c.relacl", "r")}
  FROM pg_class c
  ${inSchema("c.relnamespace")}
  LEFT JOIN pg_am am ON am.oid = c.relam
  LEFT JOIN pg_class toast ON toast.oid = c.reltoastrelid
  LEFT JOIN pg_foreign_table f ON f.ftrelid = c.oid
  LEFT JOIN pg_foreign_server s ON s.oid = f.ftserver
  LEFT JOIN (
    SELECT r.prrelid, array_agg(p.pubname::text ORDER BY p.pubname) AS publications
    FROM pg_publication_rel r
    JOIN pg_publication p ON p.oid = r.prpubid
    GROUP BY r.prrelid
  ) published ON published.prrelid = c.oid
  WHERE c.relkind IN ('r', 'p', 'f') AND ${standsAlone("c")}
  ORDER BY n.nspname, c.relname`;

interface TableRow extends NamedRow {
  readonly oid: number;
  readonly unlogged: boolean;
  readonly accessMethod: string | null;
  readonly options: string[] | null;
  readonly toastOptions: string[] | null;
  readonly rowSecurity: boolean;
  readonly forcedRowSecurity: boolean;
  readonly replicaIdentity: string | null;
  readonly partitionKey: string | null;
  readonly bound: string | null;
  readonly parents: [schema: string, name: string][] | null;
  readonly ofType: string | null;
  readonly server: string | null;
  readonly foreignOptions: string[] | null;
  readonly publications: string[] | null;
}

export async function readTables({ session, relations }: Catalog): Promise<Found[]> {
  const rows = await queryAsJson<TableRow>(session, TABLES);
  return rows.map((row) => {
    const names = inSchemaAs("table", row.server ? "FOREIGN TABLE" : "TABLE", row);
    relations.set(row.oid, relationOf(names, row.schema));
    // Not a spread, which is slow enough to show on thousands of tables.
    return Object.assign(names, {
      form: "table" as const,
      schema: row.schema,
      unlogged: row.unlogged,
      accessMethod: row.accessMethod ? quoteName(row.accessMethod) : undefined,
      options: [...storageOptions(row.options), ...storageOptions(row.toastOptions, "toast.")],
      partitionKey: row.partitionKey ? settle(row.partitionKey) : undefined,
      bound: row.bound ?? undefined,
      parents: (row.parents ?? []).map(([schema, name]) => qualifiedName(schema, name)),
      ofType: row.ofType ?? undefined,
      server: row.server ? quoteName(row.server) : undefined,
      publications: row.publications ?? undefined,
      settings: settingsOf(row),
    });
  });
}

function settingsOf(row: TableRow): Setting[] | undefined {
  const rowSecurity = (key: string, on: string, off: string) => ({
    key,
    set: `${on} ROW LEVEL SECURITY`,
    reset: `${off} ROW LEVEL SECURITY`,
  });
  return someOf([
    row.rowSecurity && rowSecurity("row security", "ENABLE", "DISABLE"),
    row.forcedRowSecurity && rowSecurity("forced row security", "FORCE", "NO FORCE"),
    row.replicaIdentity === "f" && replicaIdentity("FULL"),
    row.replicaIdentity === "n" && replicaIdentity("NOTHING"),
    ...foreignOptions(row.foreignOptions),
  ]);
}

export function replicaIdentity(identity: string): Setting {
  return { key: "replica identity", set: `REPLICA IDENTITY ${identity}`, reset: "REPLICA IDENTITY DEFAULT" };
}
