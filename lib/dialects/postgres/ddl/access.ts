import type { Omissions } from "@/lib/schema/snapshot";
import type { DefaultPrivileges, Node, PostgresSnapshot } from "./objects";
import { privilegeChanges, UNCHANGED, undoDefaults } from "./privileges";
import { isKept, type Transition } from "./transition";
import { BARE, changeTrimmings, ownerName, type Trimmings, trimmingsOf } from "./trimmings";

/** What a migration must know in order to leave each object with the right owner and privileges. */
export interface Access {
  readonly omissions: Omissions;
  readonly reader: string;
  /** The default privileges that are in force while objects are created. */
  readonly defaults: readonly DefaultPrivileges[];
}

export function accessFor(from: PostgresSnapshot, to: PostgresSnapshot, transition: Transition): Access {
  const defaults = transition.from.objects.filter((node) => node.form === "default privileges");
  return {
    omissions: {
      owners: from.omissions?.owners || to.omissions?.owners,
      grants: from.omissions?.grants || to.omissions?.grants,
    },
    reader: from.reader,
    defaults: defaults.filter(({ id }) => isKept(id, transition)),
  };
}

/** An object that is made again keeps the owner and the grants that the comparison left out. */
export function finishCreated(object: Node, { from }: Transition, access: Access): string[] {
  const { omissions, reader, defaults } = access;
  const previous = from.get(object.id);
  // A sequence cannot belong to a column unless their owners are the same.
  const formerOwner = (previous ?? (object.form === "sequence" ? from.get(object.parent) : undefined))?.owner;
  const keptOwner = formerOwner === reader ? undefined : formerOwner;
  const wanted: Trimmings = {
    ...trimmingsOf(object, {}),
    ...(omissions.owners && { owner: keptOwner }),
    ...(omissions.grants && { privileges: previous?.privileges }),
  };
  const statements = changeTrimmings(object, BARE, wanted);
  if (omissions.grants && !previous) return statements;
  const asWanted = { ...object, privileges: wanted.privileges };
  return [...undoDefaults(asWanted, defaults, "CURRENT_USER"), ...statements];
}

export function finishAltered(present: Node, object: Node, transition: Transition, access: Access): string[] {
  const { omissions } = access;
  const wanted = trimmingsOf(object, omissions);
  const had: Trimmings = {
    ...trimmingsOf(present, omissions),
    // A new type resets a column's storage and compression.
    ...(transition.retyped.has(object.id) && { settings: present.settings?.filter(({ change }) => change) }),
    // A sequence that belongs to a column follows its table's owner, and refuses to be told.
    ...(isKept(`sequence ownership of ${object.id}`, transition) && { owner: wanted.owner }),
  };
  // An omitted owner stays, but must be named in a change to its own privileges.
  const owner = omissions.owners && present.owner !== access.reader ? present.owner : undefined;
  const statements = owner
    ? changeTrimmings(object, { ...had, owner }, { ...wanted, owner })
    : changeTrimmings(object, had, wanted);
  const revokes = statements.some((sql) => sql.startsWith("REVOKE"));
  return revokes ? [...statements, ...regrantColumns(object, transition, ownerName(wanted))] : statements;
}

/** Revoking a privilege on a table revokes it on each of its columns too. */
function regrantColumns(table: Node, transition: Transition, owner: string): string[] {
  const columns = transition.to.partsOf(table.id).filter(({ keyword }) => keyword === "COLUMN");
  return columns
    .filter(({ id }) => isKept(id, transition))
    .flatMap((column) => privilegeChanges(column, UNCHANGED, column.privileges ?? UNCHANGED, owner));
}
