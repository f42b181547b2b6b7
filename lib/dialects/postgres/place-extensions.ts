import type { ExtensionHomes } from "../schema-engine";
import {
  type Extension,
  type Plain,
  type PostgresObject,
  type PostgresSnapshot,
  schemaId,
} from "./ddl/objects";
import { respell, respellObject } from "./ddl/respell";
import { definitionOf } from "./ddl/writers";
import { qualifiedName, quoteName } from "./quote";

type Respelling = (path: string) => string | undefined;

export function placeExtensions(
  from: PostgresSnapshot,
  to: PostgresSnapshot,
  homes: ExtensionHomes,
): PostgresSnapshot {
  const hosts = [homes.from, homes.to].filter((schema) => schema !== undefined);
  if (hosts.length === 0) return to;

  const placed = withExtensionsMoved(to, movesOf(from, to, homes));
  // Those schemas are the host's and not the application's, so they stay as they are.
  const hostIds = new Set(hosts.map(idOf));
  const others = placed.filter(({ id }) => !hostIds.has(id));
  const hostSchemas = [...new Set(hosts)].flatMap((schema) => {
    const present = from.objects.find(({ id }) => id === idOf(schema));
    const isNeeded = others.some(({ dependsOn }) => dependsOn.includes(idOf(schema)));
    return present ?? (isNeeded ? hostSchema(schema) : []);
  });
  return { ...to, objects: [...hostSchemas, ...others] };
}

function idOf(schema: string): string {
  return schemaId(quoteName(schema));
}

function extensionsOf({ objects }: PostgresSnapshot): Extension[] {
  return objects.filter((object) => object.form === "extension");
}

/** One that is installed already stays where it is: a host lets nobody move it. */
function movesOf(
  from: PostgresSnapshot,
  to: PostgresSnapshot,
  homes: ExtensionHomes,
): Map<Extension, string> {
  const installed = new Map(extensionsOf(from).map(({ id, schema }) => [id, schema]));
  const moves = new Map<Extension, string>();
  for (const extension of extensionsOf(to).filter(({ placeable }) => placeable)) {
    const unhosted = extension.schema === homes.to ? "public" : extension.schema;
    const home = installed.get(extension.id) ?? homes.from ?? unhosted;
    if (home !== extension.schema) moves.set(extension, home);
  }
  return moves;
}

function withExtensionsMoved(
  { objects, omissions = {} }: PostgresSnapshot,
  moves: ReadonlyMap<Extension, string>,
): readonly PostgresObject[] {
  if (moves.size === 0) return objects;
  const paths = new Map([...moves].flatMap(([extension, home]) => newPaths(extension, home)));
  const change: Respelling = (path) => paths.get(path);
  const described = (object: PostgresObject) => ({ ...object, definition: definitionOf(object, omissions) });

  return objects.map((object): PostgresObject => {
    if (object.form === "extension") return described(moved(object, moves.get(object) ?? object.schema));
    const usesOne = respell(object.definition, change) !== object.definition;
    return usesOne ? described(respellObject(object, change)) : withNewIds(object, change);
  });
}

function newPaths({ members, schema: old }: Extension, schema: string): [string, string][] {
  // An operator's name is never in quotes.
  const pathIn = (home: string, member: string) =>
    /\w/.test(member) ? qualifiedName(home, member) : `${quoteName(home)}.${member}`;
  return members.map((member) => [pathIn(old, member), pathIn(schema, member)]);
}

function moved(extension: Extension, schema: string): Extension {
  const others = extension.dependsOn.filter((id) => id !== idOf(extension.schema));
  return { ...extension, schema, dependsOn: [...others, idOf(schema)] };
}

/** A function's id holds its argument types, which may be an extension's. */
function withNewIds(object: PostgresObject, change: Respelling): PostgresObject {
  const calls = [...object.dependsOn, ...(object.uses ?? [])].some((id) => id.endsWith(")"));
  return calls ? respellObject(object, change) : object;
}

/** IF NOT EXISTS, since a dump is loaded both where the host has made it and where nobody has. */
function hostSchema(name: string): Plain {
  const sqlName = quoteName(name);
  const create = `CREATE SCHEMA IF NOT EXISTS ${sqlName}`;
  const names = { id: idOf(name), kind: "schema", name, bareName: name, keyword: "SCHEMA", sqlName };
  return { ...names, form: "plain", create, definition: create, dependsOn: [] };
}
