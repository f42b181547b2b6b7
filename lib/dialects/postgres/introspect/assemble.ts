import { addTo } from "@/lib/core/group-by";
import type { Omissions } from "@/lib/schema/snapshot";
import type { PostgresObject } from "../ddl/objects";
import { definitionOf } from "../ddl/writers";
import { Addresses, type Place } from "./addresses";
import { type Catalog, FIRST_USER_OID, type Found } from "./catalog";
import { addDependencies, type Edge, sortOutDependencies } from "./dependencies";

// The comment that initdb gives the public schema is lost whenever someone drops it and makes it again.
const COMMENTS = `
  SELECT classoid AS catalog, objoid AS oid, objsubid AS column, description AS text
  FROM pg_description
  WHERE (objoid >= ${FIRST_USER_OID} OR objoid = 2200 AND classoid = 'pg_namespace'::regclass)
    AND classoid <> 'pg_extension'::regclass
    AND description <> 'standard public schema'`;

interface CommentRow extends Place {
  readonly text: string;
}

export function readComments({ session }: Catalog): Promise<CommentRow[]> {
  return session.query<CommentRow>(COMMENTS);
}

/** All that the readers have brought back. */
interface Findings {
  readonly found: readonly Found[];
  readonly comments: readonly CommentRow[];
  readonly edges: readonly Edge[];
}

/**
 * Gives each object its comment, its dependencies and its definition, and puts its parts after it.
 * The objects are finished in place, since copying them is the dearest step of all on a large schema.
 */
export function assemble(
  catalog: Catalog,
  { found, comments, edges }: Findings,
  omissions: Omissions,
): PostgresObject[] {
  const addresses = new Addresses(catalog, found);
  for (const row of comments) {
    const object = addresses.at(row);
    if (object) object.comment = row.text;
  }
  addDependencies(edges, addresses);

  return withPartsAfterWholes(found).map((object) => finish(object, omissions));
}

function withPartsAfterWholes(found: readonly Found[]): Found[] {
  const parts = new Map<string | undefined, Found[]>();
  for (const object of found) if (saysSomething(object)) addTo(parts, object.parent, object);
  const ordered: Found[] = [];
  for (const whole of parts.get(undefined) ?? []) ordered.push(whole, ...(parts.get(whole.id) ?? []));
  return ordered;
}

function saysSomething(object: Found): boolean {
  return (
    object.form !== "column note" || (object.comment ?? object.privileges ?? object.settings) !== undefined
  );
}

function finish(object: Found, omissions: Omissions): PostgresObject {
  sortOutDependencies(object);
  object.definition = definitionOf(object as PostgresObject, omissions);
  object.address &&= undefined;
  object.defaultAddress &&= undefined;
  return object as PostgresObject;
}
