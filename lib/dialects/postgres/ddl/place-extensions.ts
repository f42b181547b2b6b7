import { qualifiedName, quoteName } from "../quote";
import { type Extension, type PostgresObject, type PostgresSnapshot, schemaId } from "./objects";
import { respell, respellObject } from "./respell";
import { definitionOf } from "./writers";

/**
 * The snapshot with each extension that allows it in `schema`, and with every use of their members to match.
 * That schema itself is the host's and not the application's, so it is left out.
 */
export function placeExtensions(snapshot: PostgresSnapshot, schema: string): PostgresSnapshot {
  const isHosts = ({ id }: PostgresObject) => id === schemaId(quoteName(schema));
  return {
    ...snapshot,
    objects: withExtensionsIn(snapshot, schema).filter((object) => !isHosts(object)),
    leftOut: [...(snapshot.leftOut ?? []), ...snapshot.objects.filter(isHosts)],
  };
}

function withExtensionsIn(snapshot: PostgresSnapshot, schema: string): readonly PostgresObject[] {
  const extensions = snapshot.objects.filter((object) => object.form === "extension");
  const moving = extensions.filter((each) => each.placeable && each.schema !== schema);
  if (moving.length === 0) return snapshot.objects;

  const paths = new Map(moving.flatMap((extension) => newPaths(extension, schema)));
  const change = (path: string) => paths.get(path);
  return snapshot.objects.map((object): PostgresObject => {
    const moves = object.form === "extension" && moving.includes(object);
    if (!moves && respell(object.definition, change) === object.definition) return withNewIds(object, change);
    const placed = moves ? moved(object, schema) : respellObject(object, change);
    return { ...placed, definition: definitionOf(placed, snapshot.omissions ?? {}) };
  });
}

function newPaths({ members, schema: old }: Extension, schema: string): [string, string][] {
  // An operator's name is never in quotes.
  const pathIn = (home: string, member: string) =>
    /\w/.test(member) ? qualifiedName(home, member) : `${quoteName(home)}.${member}`;
  return members.map((member) => [pathIn(old, member), pathIn(schema, member)]);
}

function moved(extension: Extension, schema: string): Extension {
  const others = extension.dependsOn.filter((id) => id !== schemaId(quoteName(extension.schema)));
  return { ...extension, schema, dependsOn: [...others, schemaId(quoteName(schema))] };
}

/** A function's id holds its argument types, which may be an extension's. */
function withNewIds(object: PostgresObject, change: (path: string) => string | undefined): PostgresObject {
  const calls = [...object.dependsOn, ...(object.uses ?? [])].some((id) => id.endsWith(")"));
  return calls ? respellObject(object, change) : object;
}

/** The wanted snapshot for a target that demands `schema`, which stays as the target has it. */
export function forHost(from: PostgresSnapshot, to: PostgresSnapshot, schema: string): PostgresSnapshot {
  const placed = placeExtensions(to, schema);
  const hosts = from.objects.filter(({ id }) => id === schemaId(quoteName(schema)));
  return { ...placed, objects: [...hosts, ...placed.objects] };
}

/** CREATE SCHEMA for the extensions' schema, if one is about to need it and the target may lack it. */
export function hostSchemaSql(from: PostgresSnapshot, to: PostgresSnapshot, schema: string): string[] {
  const id = schemaId(quoteName(schema));
  const isThere = [...from.objects, ...(from.leftOut ?? [])].some((object) => object.id === id);
  const isNeeded = to.objects.some(({ dependsOn }) => dependsOn.includes(id));
  return isNeeded && !isThere ? [`CREATE SCHEMA IF NOT EXISTS ${quoteName(schema)}`] : [];
}
