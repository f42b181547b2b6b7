import { quoteName } from "../quote";
import { type PostgresObject, tableId } from "./objects";
import type { Renaming } from "./rename-relation";
import { respell } from "./respell";

/** Renames a column, an index or a constraint. */
export function renamePart(
  present: PostgresObject,
  wanted: PostgresObject,
  objects: readonly PostgresObject[],
): Renaming {
  const [from, to] = [quoteName(present.bareName), quoteName(wanted.bareName)];
  const table = "table" in present ? present.table : undefined;
  const subject =
    present.form === "index"
      ? `INDEX ${present.sqlName} RENAME`
      : `TABLE ${table} RENAME ${present.keyword} ${from}`;

  const isHandedDown = present.form === "column" || present.kind === "check";
  const family = isHandedDown
    ? withDescendants(present.parent ?? "", objects)
    : new Set([present.parent ?? ""]);
  const isRenamed = (object: PostgresObject) =>
    family.has(object.parent ?? "") && object.kind === present.kind && object.bareName === present.bareName;
  const isItsIdentity = (object: PostgresObject) =>
    present.form === "column" &&
    object.form === "identity" &&
    family.has(object.parent) &&
    object.column === present.bareName;

  const changing = objects.filter((object) => isRenamed(object) || isItsIdentity(object));
  const newIds = new Map(changing.map(({ id }) => [id, id.slice(0, -from.length) + to]));
  const renamed = objects.map((object) => {
    const involved = [object.id, ...object.dependsOn, ...(object.uses ?? [])].some((id) => newIds.has(id));
    if (!involved && !family.has(object.id)) return object;
    const linked = withIds(object, (id) => newIds.get(id) ?? id);
    if (isRenamed(object)) return withName(linked, wanted.bareName);
    return present.form === "column" ? withColumn(linked, present.bareName, wanted.bareName, family) : linked;
  });
  return { sql: [`ALTER ${subject} TO ${to}`], objects: renamed };
}

function withDescendants(table: string, objects: readonly PostgresObject[]): Set<string> {
  const family = new Set([table]);
  const children = objects
    .filter((object) => object.form === "table")
    .filter(({ parents }) => parents.length > 0);
  for (const member of family) {
    for (const { id, parents } of children) if (parents.map(tableId).includes(member)) family.add(id);
  }
  return family;
}

function withIds(object: PostgresObject, newId: (id: string) => string): PostgresObject {
  const ids = { id: newId(object.id), dependsOn: object.dependsOn.map(newId), uses: object.uses?.map(newId) };
  const isShare = (object.form === "index" || object.form === "constraint") && object.attachedTo;
  return { ...object, ...ids, ...(isShare && { attachedTo: newId(isShare) }) };
}

export function withName(object: PostgresObject, bareName: string): PostgresObject {
  const atEnd = (path: string) => path.slice(0, -quoteName(object.bareName).length) + quoteName(bareName);
  if (object.form !== "constraint") return { ...object, bareName, sqlName: atEnd(object.sqlName) };
  const sqlName = `${quoteName(bareName)} ON ${object.table}`;
  return { ...object, bareName, sqlName, index: object.index && atEnd(object.index) };
}

/** An object that names the column, as the server will print it. One that is missed here is made again. */
function withColumn(
  object: PostgresObject,
  from: string,
  to: string,
  family: ReadonlySet<string>,
): PostgresObject {
  const rename = (sql: string) =>
    respell(sql, (path, before, after) =>
      path === quoteName(from) && after !== "(" && !before.endsWith("::") ? quoteName(to) : undefined,
    );
  switch (object.form) {
    case "table":
      return { ...object, partitionKey: object.partitionKey && rename(object.partitionKey) };
    case "column":
      return {
        ...object,
        generated: object.generated && { ...object.generated, sql: rename(object.generated.sql) },
      };
    case "index":
      return { ...object, body: rename(object.body) };
    case "identity":
      return { ...object, column: to };
    case "sequence":
      return {
        ...object,
        ownedBy: object.ownedBy && object.ownedBy.slice(0, -quoteName(from).length) + quoteName(to),
      };
    case "constraint": {
      const [own = "", ...rest] = object.body.split(/(?= REFERENCES )/);
      const theirs = family.has(object.references ?? "") ? rest.map(rename) : rest;
      return { ...object, body: [family.has(object.parent) ? rename(own) : own, ...theirs].join("") };
    }
    default:
      return object;
  }
}
