import type { NotCompared } from "@/lib/schema/snapshot";
import { type Catalog, FIRST_USER_OID, standsAlone } from "./catalog";
import { CREDENTIAL } from "./foreign-data";

const UNSUPPORTED = "Signalbox does not read objects of this kind.";

const whole = (catalog: string, condition = "true") => `
  SELECT found.type AS kind, found.identity AS name, '${UNSUPPORTED}' AS reason
  FROM ${catalog} o
  CROSS JOIN pg_identify_object(o.tableoid, o.oid, 0) found
  WHERE ${condition} AND ${standsAlone("o")}`;

const CATALOGS = [
  "pg_am",
  "pg_conversion",
  "pg_event_trigger",
  "pg_language",

  "pg_publication",
  "pg_transform",
  "pg_ts_parser",
  "pg_ts_template",
];

const NEEDS_C = `(
  o.typtype IN ('b', 'p') AND o.typinput <> 'array_in'::regproc
  OR o.oid IN (SELECT rngtypid FROM pg_range WHERE rngcanonical::oid <> 0)
)`;

const DETAILS = `
  SELECT 'user mapping', usename || ' on ' || srvname, 'It may hold a password.'
  FROM pg_user_mappings
  UNION ALL
  SELECT 'option', holder || '.' || option_name, 'It may hold a password.'
  FROM (
    SELECT srvname::text, srvoptions FROM pg_foreign_server
    UNION ALL SELECT fdwname, fdwoptions FROM pg_foreign_data_wrapper
    UNION ALL SELECT ftrelid::regclass::text, ftoptions FROM pg_foreign_table
  ) holders(holder, options)
  CROSS JOIN pg_options_to_table(options)
  WHERE option_name ~* '${CREDENTIAL.source}'
  UNION ALL
  SELECT 'subscription', subname, 'It may hold a password.'
  FROM pg_subscription
  WHERE subdbid = (SELECT oid FROM pg_database WHERE datname = current_database())
  UNION ALL
  SELECT 'tablespace', oid::regclass::text, 'Its tablespace belongs to the server, and not to the schema.'
  FROM pg_class
  WHERE reltablespace <> 0 AND NOT relisshared AND relnamespace <> 'pg_toast'::regnamespace
  UNION ALL
  SELECT 'comment', objoid::regclass::text, 'It is on the index of a constraint, and not on the constraint.'
  FROM pg_description
  JOIN pg_constraint ON conindid = objoid AND contype <> 'f'
  WHERE classoid = 'pg_class'::regclass AND objoid >= ${FIRST_USER_OID}
  UNION ALL
  SELECT 'security label', (pg_identify_object(classoid, objoid, objsubid)).identity, '${UNSUPPORTED}'
  FROM pg_seclabel
  UNION ALL
  SELECT 'trigger state', copy.tgrelid::regclass || '.' || copy.tgname, 'It fires differently on this partition than on its parent.'
  FROM pg_trigger copy
  JOIN pg_trigger original ON original.oid = copy.tgparentid
  WHERE copy.tgenabled <> original.tgenabled
  UNION ALL
  SELECT 'constraint', conrelid::regclass || '.' || conname, 'NOT VALID and NO INHERIT are not read from a NOT NULL constraint.'
  FROM pg_constraint
  WHERE contype = 'n' AND conrelid <> 0 AND (connoinherit OR NOT convalidated)`;

const EXTENSION_TIES = `
  SELECT 'dependency', (pg_identify_object(d.classid, d.objid, 0)).identity || ' on ' || e.extname, 'DEPENDS ON EXTENSION is not read.'
  FROM pg_extension e
  JOIN pg_depend d ON d.refclassid = 'pg_extension'::regclass AND d.refobjid = e.oid AND d.deptype = 'x'`;

// One line for each extension and one for pg_catalog, since a single GRANT can reach hundreds of functions.
const BUILT_IN_GRANTS = `
  SELECT DISTINCT 'privileges', coalesce('in extension ' || e.extname, 'in pg_catalog'), 'They have been changed on objects that came with it.'
  FROM (
    SELECT tableoid, oid, pronamespace, proacl, acldefault('f', proowner) FROM pg_proc WHERE proacl IS NOT NULL
    UNION ALL
    SELECT tableoid, oid, relnamespace, relacl, acldefault(CASE relkind WHEN 'S' THEN 's' ELSE 'r' END::"char", relowner)
    FROM pg_class
    WHERE relacl IS NOT NULL
    UNION ALL
    SELECT tableoid, oid, typnamespace, typacl, acldefault('T', typowner) FROM pg_type WHERE typacl IS NOT NULL
    UNION ALL
    SELECT tableoid, oid, oid, nspacl, acldefault('n', nspowner) FROM pg_namespace WHERE nspacl IS NOT NULL
    UNION ALL
    SELECT tableoid, oid, 0, fdwacl, acldefault('F', fdwowner) FROM pg_foreign_data_wrapper WHERE fdwacl IS NOT NULL
  ) o(catalog, oid, schema, acl, usual)
  LEFT JOIN pg_depend d
    ON (d.classid, d.objid) = (o.catalog, o.oid) AND d.refclassid = 'pg_extension'::regclass AND d.deptype = 'e'
  LEFT JOIN pg_extension e ON e.oid = d.refobjid
  LEFT JOIN pg_init_privs i ON (i.classoid, i.objoid, i.objsubid) = (o.catalog, o.oid, 0)
  WHERE (e.oid IS NOT NULL OR o.schema = 'pg_catalog'::regnamespace AND o.oid < ${FIRST_USER_OID})
    AND NOT (o.acl @> coalesce(i.initprivs, o.usual) AND o.acl <@ coalesce(i.initprivs, o.usual))`;

const NOT_COMPARED = [
  ...CATALOGS.map((catalog) => whole(catalog)),
  whole("pg_type", NEEDS_C),
  DETAILS,
  EXTENSION_TIES,
  BUILT_IN_GRANTS,
];

export function readNotCompared({ session }: Catalog): Promise<NotCompared[]> {
  return session.query<NotCompared>(`${NOT_COMPARED.join("\n  UNION ALL")}\n  ORDER BY kind, name`);
}
