import { groupBy } from "@/lib/schema/graph";
import type { Omissions } from "@/lib/schema/snapshot";
import { columnId, type PostgresObject, tableId, typeId } from "../ddl/objects";
import { definitionOf } from "../ddl/writers";
import { quoteName } from "../quote";
import { type Catalog, FIRST_USER_OID, type Found, someOf } from "./catalog";
import { type Dependencies, readDependencies } from "./dependencies";

// The comment that initdb gives the public schema is lost whenever someone drops it and makes it again.
const COMMENTS = `
  SELECT concat_ws(':', classoid, objoid, nullif(objsubid, 0)) AS address, description AS text
  FROM pg_description
  WHERE (objoid >= ${FIRST_USER_OID} OR objoid = 2200 AND classoid = 'pg_namespace'::regclass)
    AND classoid <> 'pg_extension'::regclass
    AND description <> 'standard public schema'`;

type Writable<Item> = { -readonly [Key in keyof Item]: Item[Key] };

/** Gives each object its comment, its dependencies and its definition, and puts its parts after it. */
export async function assemble(
  catalog: Catalog,
  found: readonly Found[],
  omissions: Omissions,
): Promise<PostgresObject[]> {
  const rows = await catalog.session.query<{ address: string; text: string }>(COMMENTS);
  const comments = new Map(rows.map(({ address, text }) => [address, text]));
  const dependencies = await readDependencies(catalog, found);

  const objects = found.map((each) => {
    const { address, defaultAddress, ...fields } = each;
    const object = fields as Writable<PostgresObject>;
    object.comment ??= comments.get(address);
    object.dependsOn = dependenciesOf(each, dependencies);
    if ((object.form === "column" || object.form === "domain") && object.default) {
      object.default = { sql: object.default.sql, dependsOn: dependenciesOfDefault(each, dependencies) };
    }
    object.uses = usesOf(object);
    object.definition = definitionOf(object, omissions);
    return object;
  });

  const parts = groupBy(objects.filter(saysSomething), ({ parent }) => [parent]);
  return (parts.get(undefined) ?? []).flatMap((whole) => [whole, ...(parts.get(whole.id) ?? [])]);
}

function saysSomething({ form, comment, privileges, settings }: PostgresObject): boolean {
  return form !== "column note" || (comment ?? privileges ?? settings) !== undefined;
}

/** Leaves out what belongs to a clause that can be undone alone, such as a sequence's OWNED BY. */
function dependenciesOf(object: Found, dependencies: Dependencies): string[] {
  const recorded = [...(dependencies.get(object.id) ?? [])].sort();
  switch (object.form) {
    case "table": {
      const ties = [...object.parents.map(tableId), typeId(object.ofType ?? "")];
      return recorded.filter((id) => !ties.includes(id) && !id.startsWith(columnId(`${object.sqlName}.`)));
    }
    case "sequence":
      return recorded.filter((id) => id !== columnId(object.ownedBy ?? ""));
    case "identity":
      return [columnId(`${object.table}.${quoteName(object.column)}`), object.parent];
    case "domain":
      return recorded.filter((id) => !isCalled(id));
    case "column note":
      return [object.parent, ...dependenciesOfDefault(object, dependencies)];
    default:
      return object.parent && !recorded.includes(object.parent) ? [object.parent, ...recorded] : recorded;
  }
}

function usesOf(object: PostgresObject): readonly string[] | undefined {
  switch (object.form) {
    case "column":
    case "domain":
      return object.default?.dependsOn;
    case "table":
      return someOf([...object.parents.map(tableId), object.ofType && typeId(object.ofType)]);
    case "sequence":
      return someOf([object.ownedBy && columnId(object.ownedBy)]);
    case "index":
    case "constraint":
      return someOf([object.attachedTo]);
    default:
      return undefined;
  }
}

function dependenciesOfDefault(object: Found, dependencies: Dependencies): string[] {
  // The server files what a domain's default uses under the domain itself.
  if (object.form === "domain") return [...(dependencies.get(object.id) ?? [])].filter(isCalled).sort();
  return [...(dependencies.get(object.defaultAddress ?? "") ?? [])].filter((id) => id !== object.id).sort();
}

function isCalled(id: string): boolean {
  return /^(routine|sequence|operator):/.test(id);
}
