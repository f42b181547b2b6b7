import { clauses } from "../ddl/writer";
import { qualifiedName, quoteName } from "../quote";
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

/** The operators and functions that hang on this class, or directly on this family, as a JSON array of Member. */
const membersOf = (alias: string) => `(
    SELECT coalesce(json_agg(m ORDER BY m.slot COLLATE "C"), '[]')
    FROM pg_depend d
    CROSS JOIN LATERAL (
      SELECT format('OPERATOR %s (%s, %s)', amopstrategy, amoplefttype::regtype, amoprighttype::regtype) AS slot,
             concat_ws(' ', 'OPERATOR', amopstrategy, amopopr::regoperator, (
               SELECT format('FOR ORDER BY %s.%I', opfnamespace::regnamespace, opfname)
               FROM pg_opfamily
               WHERE oid = amopsortfamily
             )) AS sql
      FROM pg_amop
      WHERE (tableoid, oid) = (d.classid, d.objid)
      UNION ALL
      SELECT slot, slot || ' ' || amproc::oid::regprocedure
      FROM pg_amproc
      CROSS JOIN format('FUNCTION %s (%s, %s)', amprocnum, amproclefttype::regtype, amprocrighttype::regtype) AS slot
      WHERE (pg_amproc.tableoid, oid) = (d.classid, d.objid)
    ) m
    WHERE (d.refclassid, d.refobjid) = (${alias}.tableoid, ${alias}.oid)
  )`;

const FAMILIES = `
  SELECT ${addressOf("f")},
         n.nspname AS schema,
         f.opfname AS name,
         pg_get_userbyid(f.opfowner) AS owner,
         am.amname AS method,
         ${membersOf("f")} AS members
  FROM pg_opfamily f
  ${inSchema("f.opfnamespace")}
  JOIN pg_am am ON am.oid = f.opfmethod
  WHERE ${standsAlone("f")}
  ORDER BY n.nspname, f.opfname, am.amname`;

const CLASSES = `
  SELECT ${addressOf("c")},
         n.nspname AS schema,
         c.opcname AS name,
         pg_get_userbyid(c.opcowner) AS owner,
         am.amname AS method,
         c.opcdefault AS "isDefault",
         c.opcintype::regtype::text AS type,
         nullif(c.opckeytype, 0)::regtype::text AS storage,
         format('%s.%I', f.opfnamespace::regnamespace, f.opfname) AS family,
         ${membersOf("c")} AS members
  FROM pg_opclass c
  ${inSchema("c.opcnamespace")}
  JOIN pg_am am ON am.oid = c.opcmethod
  JOIN pg_opfamily f ON f.oid = c.opcfamily
  WHERE ${standsAlone("c")}
  ORDER BY n.nspname, c.opcname, am.amname`;

interface Member {
  /** What DROP knows it by. */
  readonly slot: string;
  readonly sql: string;
}

interface FamilyRow extends NamedRow {
  readonly method: string;
  readonly members: Member[];
}

interface ClassRow extends FamilyRow {
  readonly isDefault: boolean;
  readonly type: string;
  readonly storage: string | null;
  readonly family: string;
}

export async function readOperatorClasses({ session }: Catalog): Promise<Found[]> {
  const [families, classes] = await Promise.all([
    session.query<FamilyRow>(FAMILIES),
    session.query<ClassRow>(CLASSES),
  ]);
  return [...families.map(toFamily), ...classes.map(toClass)];
}

function toFamily(row: FamilyRow): Found {
  const names = inSchemaAs("operator family", "OPERATOR FAMILY", row, ` USING ${quoteName(row.method)}`);
  const members = row.members.map(({ slot, sql }) => ({
    key: sql,
    set: `ADD ${sql}`,
    reset: `DROP ${slot}`,
  }));
  return {
    ...names,
    form: "plain",
    create: `CREATE OPERATOR FAMILY ${names.sqlName}`,
    settings: someOf(members),
  };
}

function toClass(row: ClassRow): Found {
  const using = `USING ${quoteName(row.method)}`;
  const items = row.members.map(({ sql }) => sql);
  // The list cannot be empty, and the server ignores a storage type that is the indexed type.
  if (row.storage || items.length === 0) items.push(`STORAGE ${row.storage ?? row.type}`);
  const create = clauses(
    `CREATE OPERATOR CLASS ${qualifiedName(row.schema, row.name)}`,
    row.isDefault && "DEFAULT",
    `FOR TYPE ${row.type} ${using} FAMILY ${row.family} AS\n  ${items.join(",\n  ")}`,
  );
  return { ...inSchemaAs("operator class", "OPERATOR CLASS", row, ` ${using}`), form: "plain", create };
}
