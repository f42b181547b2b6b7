import type { Counter } from "../ddl/objects";
import { quoteName } from "../quote";
import { accessColumns } from "./acl";
import { addressOf, type Catalog, type Found, inSchema, inSchemaAs, type NamedRow } from "./catalog";

const SEQUENCES = `
  SELECT ${addressOf("c")},
         n.nspname AS schema,
         c.relname AS name,
         c.relpersistence = 'u' AS unlogged,
         format_type(s.seqtypid, NULL) AS type,
         s.seqstart::text AS start,
         s.seqincrement::text AS increment,
         s.seqmin::text AS min,
         s.seqmax::text AS max,
         s.seqcache::text AS cache,
         s.seqcycle AS cycle,
         a.attrelid AS relation,
         a.attname AS column,
         CASE WHEN d.deptype = 'i' THEN a.attidentity END AS identity,
         ${accessColumns("c.relowner", "c.relacl", "s")}
  FROM pg_sequence s
  JOIN pg_class c ON c.oid = s.seqrelid
  ${inSchema("c.relnamespace")}
  LEFT JOIN pg_depend d
    ON (d.classid, d.objid, d.refclassid) = (c.tableoid, c.oid, c.tableoid) AND d.deptype IN ('a', 'i')
  LEFT JOIN pg_attribute a ON (a.attrelid, a.attnum) = (d.refobjid, d.refobjsubid)
  WHERE NOT EXISTS (
    SELECT
    FROM pg_depend
    WHERE classid = c.tableoid AND objid = c.oid AND deptype = 'e'
  )
  ORDER BY n.nspname, c.relname`;

interface SequenceRow extends NamedRow, Counter {
  readonly unlogged: boolean;
  readonly relation: number | null;
  readonly column: string | null;
  readonly identity: "a" | "d" | null;
}

const UNLOGGED = { key: "unlogged", set: "SET UNLOGGED", reset: "SET LOGGED" };

export async function readSequences({ session, relations }: Catalog): Promise<Found[]> {
  const rows = await session.query<SequenceRow>(SEQUENCES);
  return rows.flatMap((row): Found[] => {
    const { type, start, increment, min, max, cache, cycle } = row;
    const common = {
      ...inSchemaAs("sequence", "SEQUENCE", row),
      counter: { type, start, increment, min, max, cache, cycle },
    };
    const settings = row.unlogged ? [UNLOGGED] : undefined;
    if (row.relation === null || row.column === null) return [{ ...common, form: "sequence", settings }];

    const table = relations.get(row.relation);
    if (!table) return [];
    const ownedBy = `${table.sqlName}.${quoteName(row.column)}`;
    if (!row.identity) return [{ ...common, form: "sequence", settings, parent: table.id, ownedBy }];
    return [
      {
        ...common,
        form: "identity",
        id: `identity:${ownedBy}`,
        kind: "identity",
        name: `${table.name}.${row.column}`,
        parent: table.id,
        table: table.sqlName,
        column: row.column,
        generation: row.identity === "a" ? "ALWAYS" : "BY DEFAULT",
        owner: undefined,
      },
    ];
  });
}
