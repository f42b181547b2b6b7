import type { SchemaStatement } from "@/lib/schema/change";
import type { Omissions } from "@/lib/schema/snapshot";
import { objectOf } from "./nodes";
import type { DefaultPrivileges, Node, PostgresSnapshot } from "./objects";
import { afterTransfer, privilegeChanges, UNCHANGED, undoDefaults } from "./privileges";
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
export function finishCreated(object: Node, transition: Transition, access: Access): string[] {
  // A clause, such as a sequence's OWNED BY, bears its object's name but has nothing of its own.
  if (objectOf(object) !== object.id) return [];
  const { from } = transition;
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
  const owner = columnOwner(object, transition, access);
  const statements = changeTrimmings(object, asCreated(object), wanted, owner);
  if (omissions.grants && !previous) return statements;
  const asWanted = { ...object, privileges: wanted.privileges };
  return [...undoDefaults(asWanted, defaults, "CURRENT_USER"), ...statements];
}

export function finishAltered(present: Node, object: Node, transition: Transition, access: Access): string[] {
  const { omissions } = access;
  const wanted = trimmingsOf(object, omissions);
  const had: Trimmings = {
    ...trimmingsOf(present, omissions),
    ...(!omissions.grants && { privileges: privilegesOnceOwned(present, wanted) }),
    // A new type resets a column's storage and compression.
    ...(transition.retyped.has(object.id) && { settings: present.settings?.filter(({ change }) => change) }),
    // A sequence that belongs to a column follows its table's owner, and refuses to be told.
    ...(isKept(`sequence ownership of ${object.id}`, transition) && { owner: wanted.owner }),
  };
  // An omitted owner stays, but must be named in a change to its own privileges.
  const owner = omissions.owners && present.owner !== access.reader ? present.owner : undefined;
  const statements = owner
    ? changeTrimmings(object, { ...had, owner }, { ...wanted, owner })
    : changeTrimmings(object, had, wanted, columnOwner(object, transition, access));
  const revokes = statements.some((sql) => sql.startsWith("REVOKE"));
  return revokes ? [...statements, ...regrantColumns(object, transition, ownerName(wanted))] : statements;
}

function asCreated(object: Node): Trimmings {
  if (object.form !== "table" && object.form !== "plain") return BARE;
  return { settings: object.settings?.filter(({ initial }) => initial) };
}

function privilegesOnceOwned({ owner: former, privileges }: Node, { owner }: Trimmings): Node["privileges"] {
  return owner === undefined || owner === former ? privileges : afterTransfer(privileges, owner);
}

function columnOwner(object: Node, { to }: Transition, { omissions }: Access): string | undefined {
  const table = object.keyword === "COLUMN" && !omissions.owners ? to.get(object.parent) : undefined;
  return table && ownerName(table);
}

/** An owner that gives up its own rights does so last: foreign keys, copies and refreshes need them. */
export function withOwnRightsKept(statements: SchemaStatement[], { to }: Transition): SchemaStatement[] {
  const deniesOwner = (node: Node | undefined) => node?.privileges?.revoked.some(({ grantee }) => !grantee);
  const waits = ({ sql, object }: SchemaStatement) => {
    if (!sql.startsWith("REVOKE ") && !sql.startsWith("GRANT ")) return false;
    const node = to.get(object);
    // A REVOKE on a table reaches its columns, so their grants must stay behind it.
    return deniesOwner(node) || deniesOwner(to.get(node?.parent));
  };
  return [...statements.filter((statement) => !waits(statement)), ...statements.filter(waits)];
}

/** Revoking a privilege on a table revokes it on each of its columns too. */
function regrantColumns(table: Node, transition: Transition, owner: string): string[] {
  const columns = transition.to.partsOf(table.id).filter(({ keyword }) => keyword === "COLUMN");
  return columns
    .filter(({ id }) => isKept(id, transition))
    .flatMap((column) => privilegeChanges(column, UNCHANGED, column.privileges ?? UNCHANGED, owner));
}
