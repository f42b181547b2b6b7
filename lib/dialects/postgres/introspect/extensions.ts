import { addressOf, type Catalog, FIRST_USER_OID, type Found, inDatabaseAs, type NamedRow } from "./catalog";

const EXTENSIONS = `
  SELECT ${addressOf("e")},
         e.extname AS name,
         n.nspname AS schema,
         e.extversion AS version,
         e.extrelocatable AS relocatable,
         e.extconfig IS NOT NULL AS "holdsRows",
         coalesce(v.schema IS NULL, true) AS placeable,
         coalesce(v.version <> a.default_version, false) AS pinned,
         nullif(obj_description(e.oid, 'pg_extension'), a.comment) AS comment,
         ARRAY(
           SELECT DISTINCT coalesce(p.proname, t.typname, c.relname, o.oprname, oc.opcname, (
             SELECT object_names[cardinality(object_names)]
             FROM pg_identify_object_as_address(d.classid, d.objid, 0)
           ))::text
           FROM pg_depend d
           LEFT JOIN pg_proc p ON (p.tableoid, p.oid) = (d.classid, d.objid)
           LEFT JOIN pg_type t ON (t.tableoid, t.oid) = (d.classid, d.objid)
           LEFT JOIN pg_class c ON (c.tableoid, c.oid) = (d.classid, d.objid)
           LEFT JOIN pg_operator o ON (o.tableoid, o.oid) = (d.classid, d.objid)
           LEFT JOIN pg_opclass oc ON (oc.tableoid, oc.oid) = (d.classid, d.objid)
           WHERE (d.refclassid, d.refobjid) = (e.tableoid, e.oid) AND d.deptype = 'e'
         ) AS members
  FROM pg_extension e
  JOIN pg_namespace n ON n.oid = e.extnamespace
  LEFT JOIN pg_available_extensions a ON a.name = e.extname
  LEFT JOIN pg_available_extension_versions v ON (v.name, v.version) = (e.extname, e.extversion)
  WHERE e.oid >= ${FIRST_USER_OID} AND e.extname <> 'plpgsql'
  ORDER BY e.extname`;

interface ExtensionRow extends NamedRow {
  readonly version: string;
  readonly relocatable: boolean;
  readonly holdsRows: boolean;
  readonly placeable: boolean;
  readonly pinned: boolean;
  /** Null where it is the one that the extension came with. */
  readonly comment: string | null;
  readonly members: string[];
}

export async function readExtensions({ session }: Catalog): Promise<Found[]> {
  const rows = await session.query<ExtensionRow>(EXTENSIONS);
  return rows.map((row) => {
    const { schema, version, relocatable, holdsRows, placeable, pinned, members } = row;
    const details = { schema, version, relocatable, holdsRows, placeable, pinned, members };
    return {
      ...inDatabaseAs("EXTENSION", row),
      form: "extension",
      ...details,
      comment: row.comment ?? undefined,
    };
  });
}
