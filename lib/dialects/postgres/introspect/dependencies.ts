import { columnId, tableId, typeId } from "../ddl/objects";
import { quoteName } from "../quote";
import type { Addresses, Place } from "./addresses";
import { queryColumnar } from "./bulk";
import { type Catalog, FIRST_USER_OID, type Found, someOf } from "./catalog";

// 2200 is the public schema. The last four conditions drop rows that are many and tell nothing: those of the
// server's own triggers, of defaults on their own columns, of NOT NULL constraints and of TOAST storage.
const DEPENDENCIES = `
  SELECT classid::bigint AS catalog,
         objid::bigint AS oid,
         objsubid AS column,
         refclassid::bigint AS "onCatalog",
         refobjid::bigint AS "onOid",
         refobjsubid AS "onColumn",
         deptype IN ('i', 'e') AND objsubid = 0
           OR deptype = 'a' AND refclassid = 'pg_opfamily'::regclass AND classid <> 'pg_opclass'::regclass
           AS "isPart"
  FROM pg_depend
  WHERE objid >= ${FIRST_USER_OID}
    AND (refobjid >= ${FIRST_USER_OID} OR refobjid = 2200 AND refclassid = 'pg_namespace'::regclass)
    AND deptype IN ('n', 'a', 'i', 'e')
    AND NOT (classid = 'pg_trigger'::regclass AND deptype = 'i')
    AND NOT (classid = 'pg_attrdef'::regclass AND deptype = 'a')
    AND NOT EXISTS (SELECT FROM pg_constraint k WHERE k.tableoid = classid AND k.oid = objid AND k.contype = 'n')
    AND NOT EXISTS (
      SELECT
      FROM pg_class c
      WHERE c.tableoid = classid AND c.oid = objid AND c.relnamespace = 'pg_toast'::regnamespace
    )`;

interface EdgeRow extends Place {
  readonly onCatalog: number;
  readonly onOid: number;
  readonly onColumn: number;
  readonly isPart: boolean;
}

const FIELDS = ["catalog", "oid", "column", "onCatalog", "onOid", "onColumn", "isPart"] as const;

/** What is at this place depends on what is at another. */
export interface Edge extends Place {
  readonly on: Place;
  readonly isPart: boolean;
}

export async function readDependencies({ session }: Catalog): Promise<Edge[]> {
  const all = await queryColumnar<EdgeRow>(session, DEPENDENCIES, FIELDS);
  return all.catalog.map((catalog, at) => ({
    catalog,
    oid: all.oid[at] ?? 0,
    column: all.column[at] ?? 0,
    on: { catalog: all.onCatalog[at] ?? 0, oid: all.onOid[at] ?? 0, column: all.onColumn[at] ?? 0 },
    isPart: all.isPart[at] ?? false,
  }));
}

/** Fills in `dependsOn` and `uses`, as far as the server has recorded them. */
export function addDependencies(edges: readonly Edge[], addresses: Addresses): void {
  for (const edge of edges) if (edge.isPart) addresses.addPart(edge, edge.on);

  for (const edge of edges) {
    const user = addresses.columnOfDefault(edge);
    const dependant = user ?? addresses.around(edge);
    const dependency = dependant && addresses.around(edge.on);
    if (!dependant || !dependency || dependant === dependency) continue;
    if (user) user.uses = including(user.uses, dependency.id);
    else dependant.dependsOn = including(dependant.dependsOn, dependency.id);
  }
}

function including(ids: string[] | undefined, id: string): string[] {
  if (!ids) return [id];
  // A push would reserve room for many more, in each of thousands of short lists.
  return ids.includes(id) ? ids : ids.concat(id);
}

/** Sets apart what only a clause needs, such as a sequence's OWNED BY, since that can be undone alone. */
export function sortOutDependencies(object: Found): void {
  const recorded = inFixedOrder(object.dependsOn ?? []);
  object.uses = object.uses ? inFixedOrder(object.uses) : usesOf(object, recorded);
  object.dependsOn = essentials(object, recorded);
}

/** In the server's order they would follow the oids, and so would the statements. */
function inFixedOrder(ids: string[]): string[] {
  return ids.length > 1 ? ids.sort() : ids;
}

function usesOf(object: Found, recorded: readonly string[]): string[] | undefined {
  switch (object.form) {
    case "domain":
      // The server files what a domain's default calls under the domain itself.
      return someOf(recorded.filter((id) => /^(routine|sequence|operator):/.test(id)));
    case "table":
      return someOf([...object.parents.map(tableId), object.ofType && typeId(object.ofType)]);
    case "sequence":
      return object.ownedBy ? [columnId(object.ownedBy)] : undefined;
    case "index":
    case "constraint":
      return object.attachedTo ? [object.attachedTo] : undefined;
    default:
      return undefined;
  }
}

function essentials(object: Found, recorded: string[]): string[] {
  const { parent, uses } = object;
  switch (object.form) {
    case "table":
    case "sequence":
    case "domain":
      return recorded.filter((id) => !uses?.includes(id) && !id.startsWith("column:"));
    case "identity":
      return [columnId(`${object.table}.${quoteName(object.column)}`), object.parent];
    case "column note":
      return [object.parent, ...(uses ?? [])];
    default:
      return parent ? including(object.dependsOn, parent) : recorded;
  }
}
