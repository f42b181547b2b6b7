import { columnId, tableId, typeId } from "../ddl/objects";
import { quoteName } from "../quote";
import type { Addresses, Place } from "./addresses";
import { type Catalog, FIRST_USER_OID, type Found, someOf } from "./catalog";
import { queryColumnar } from "./columnar";

// 2200 is the public schema. The last two conditions drop rows that are many and tell nothing: those of the
// server's own triggers, and of defaults on their own columns.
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
    AND NOT (classid = 'pg_attrdef'::regclass AND deptype = 'a')`;

interface Edge extends Place {
  readonly onCatalog: number;
  readonly onOid: number;
  readonly onColumn: number;
  readonly isPart: boolean;
}

const FIELDS = ["catalog", "oid", "column", "onCatalog", "onOid", "onColumn", "isPart"] as const;

/** Fills in `dependsOn` and `uses`, as far as the server has recorded them. */
export async function readDependencies({ session }: Catalog, addresses: Addresses): Promise<void> {
  const edges = await queryColumnar<Edge>(session, DEPENDENCIES, FIELDS);
  const targetOf = (edge: Edge) => ({ catalog: edge.onCatalog, oid: edge.onOid, column: edge.onColumn });
  for (const edge of edges) if (edge.isPart) addresses.addPart(edge, targetOf(edge));

  for (const edge of edges) {
    const user = addresses.columnOfDefault(edge);
    const dependant = user ?? addresses.around(edge);
    const dependency = dependant && addresses.around(targetOf(edge));
    if (!dependant || !dependency || dependant === dependency) continue;
    if (user) user.uses = including(user.uses, dependency.id);
    else dependant.dependsOn = including(dependant.dependsOn, dependency.id);
  }
}

function including(ids: string[] | undefined, id: string): string[] {
  if (!ids) return [id];
  if (!ids.includes(id)) ids.push(id);
  return ids;
}

/** Sets apart what only a clause needs, such as a sequence's OWNED BY, since that can be undone alone. */
export function sortOutDependencies(object: Found): void {
  // In the server's order they would follow the oids, and so would the statements.
  const recorded = object.dependsOn?.sort() ?? [];
  object.uses = object.uses?.sort() ?? usesOf(object, recorded);
  object.dependsOn = essentials(object, recorded);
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
  const { parent, uses = [] } = object;
  switch (object.form) {
    case "table":
    case "sequence":
    case "domain":
      return recorded.filter((id) => !uses.includes(id) && !id.startsWith("column:"));
    case "identity":
      return [columnId(`${object.table}.${quoteName(object.column)}`), object.parent];
    case "column note":
      return [object.parent, ...uses];
    default:
      return parent ? including(object.dependsOn, parent) : recorded;
  }
}
