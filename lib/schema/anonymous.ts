import type { SchemaObject, Snapshot } from "./snapshot";

const STAND_IN = "{tenant}";

/**
 * The objects, with the name of a tenant's own schema taken out, so that alike tenants compare as equal. It goes by
 * the text. That is enough for comparing, where a slip only sets a tenant apart, and is never used to make SQL.
 */
export function anonymous({
  objects,
  omissions,
}: Pick<Snapshot, "objects" | "omissions">): readonly SchemaObject[] {
  const [own] = omissions?.tenantPath ?? [];
  if (own === undefined) return objects;
  const quoted = `"${own.replaceAll('"', '""')}"`;
  const spellings = [quoted.replaceAll("'", "''"), quoted, own].map((text) =>
    text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"),
  );
  const name = `(?:${spellings.join("|")})`;
  const pattern = new RegExp(`(?<![\\w".])${name}(?=\\.)|(?<=SCHEMA |schema:)${name}(?![\\w"])`, "g");
  const hide = (text: string) => text.replace(pattern, STAND_IN);
  return objects.map((object) => ({
    ...object,
    id: hide(object.id),
    name: hide(object.name),
    parent: object.parent && hide(object.parent),
    definition: hide(object.definition),
  }));
}
