import { digestOf } from "@/lib/core/hash";
import { Graph } from "@/lib/schema/graph";
import type { Omissions } from "@/lib/schema/snapshot";
import type { Reconciled, ReplaySetting } from "../schema-engine";
import type { DefaultPrivileges, PostgresObject, PostgresSnapshot } from "./ddl/objects";
import { definitionOf } from "./ddl/writers";
import { quoteName } from "./quote";

/** Privileges and policies show which role ran a migration. */
export function setting(
  { objects }: PostgresSnapshot,
  historyId: string,
  database: string,
): ReplaySetting | undefined {
  const owner = objects.find(({ id }) => id === historyId)?.owner;
  if (!owner) return undefined;
  return {
    database: [`ALTER DATABASE ${quoteName(database)} OWNER TO ${quoteName(owner)}`],
    session: [`SET ROLE ${quoteName(owner)}`],
  };
}

/** Where another role had to replay them, this takes back the commonest signs of that. */
export function reconcile(built: PostgresSnapshot, live: PostgresSnapshot): Reconciled<PostgresSnapshot> {
  const found = new Graph(live.objects);
  const made = new Graph(built.objects);
  const unmatched = live.objects
    .filter((object) => object.form === "default privileges")
    .filter(({ id }) => !made.has(id));

  const objects = built.objects.map((object) => {
    if (object.form === "default privileges") {
      const isRunners = object.role === built.reader;
      return (isRunners && unmatched.find((twin) => givesTheSame(object, twin))) || object;
    }
    const twin = found.get(object.id);
    // A migration that names no version got whichever its server had on the day.
    if (object.form === "extension" && twin?.form === "extension" && !object.pinned) {
      const same = { ...object, version: twin.version };
      return { ...same, definition: definitionOf(same, built.omissions ?? {}) };
    }
    const owner = twin?.owner ?? found.get(object.parent)?.owner;
    return withoutGrantsTo(owner, object, built.omissions ?? {});
  });
  return { snapshot: { ...built, objects }, notes: [] };
}

function givesTheSame(built: DefaultPrivileges, live: DefaultPrivileges): boolean {
  const gist = ({ schema, on, given }: DefaultPrivileges) => digestOf({ schema, on, given });
  return gist(built) === gist(live);
}

/** A grant to the role that owns an object leaves no trace on it. */
function withoutGrantsTo(
  owner: string | undefined,
  object: PostgresObject,
  omissions: Omissions,
): PostgresObject {
  const { granted = [], revoked = [] } = object.privileges ?? {};
  const others = granted.filter(({ grantee }) => !owner || grantee !== quoteName(owner));
  if (others.length === granted.length) return object;
  const changed = { ...object, privileges: { granted: others, revoked } };
  return { ...changed, definition: definitionOf(changed, omissions) };
}
