import type { Attribute } from "../ddl/objects";
import { quoteName } from "../quote";
import { accessColumns } from "./acl";
import { attributesOf } from "./attributes";
import {
  addressOf,
  type Catalog,
  type Found,
  inSchema,
  inSchemaAs,
  type NamedRow,
  relationOf,
  standsAlone,
  storageOptions,
} from "./catalog";
import { settle } from "./settle";

const VIEWS = `
  SELECT ${addressOf("c")},
         c.oid,
         n.nspname AS schema,
         c.relname AS name,
         c.relkind = 'm' AS materialized,
         c.relispopulated AS populated,
         pg_get_viewdef(c.oid) AS query,
         c.reloptions AS options,
         toast.reloptions AS "toastOptions",
         nullif(am.amname, 'heap') AS "accessMethod",
         ${attributesOf("c.oid")} AS attributes,
         ${accessColumns("c.relowner", "c.relacl", "r")}
  FROM pg_class c
  ${inSchema("c.relnamespace")}
  LEFT JOIN pg_am am ON am.oid = c.relam
  LEFT JOIN pg_class toast ON toast.oid = c.reltoastrelid
  WHERE c.relkind IN ('v', 'm') AND ${standsAlone("c")}
  ORDER BY n.nspname, c.relname`;

interface ViewRow extends NamedRow {
  readonly oid: number;
  readonly materialized: boolean;
  readonly populated: boolean;
  readonly query: string;
  readonly options: string[] | null;
  readonly toastOptions: string[] | null;
  readonly accessMethod: string | null;
  readonly attributes: Attribute[];
}

export async function readViews({ session, relations }: Catalog): Promise<Found[]> {
  const rows = await session.query<ViewRow>(VIEWS);
  return rows.map((row) => {
    const names = inSchemaAs("view", row.materialized ? "MATERIALIZED VIEW" : "VIEW", row);
    relations.set(row.oid, relationOf(names, row.schema));
    return {
      ...names,
      form: "view",
      kind: row.materialized ? "materialized view" : "view",
      query: settle(row.query).replace(/;$/, ""),
      options: [...storageOptions(row.options), ...storageOptions(row.toastOptions, "toast.")],
      accessMethod: row.accessMethod ? quoteName(row.accessMethod) : undefined,
      attributes: row.attributes,
      populated: row.populated,
    };
  });
}
