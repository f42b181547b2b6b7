import { groupBy } from "@/lib/core/group-by";
import { quoteName } from "../quote";
import type { DefaultPrivileges, Node, Privilege, Privileges } from "./objects";
import { clauses, type Writer } from "./writer";

export const UNCHANGED: Privileges = { granted: [], revoked: [] };

/** GRANT has fewer words for objects than DROP has. */
const GRANT_KEYWORDS: Readonly<Record<string, string>> = {
  VIEW: "TABLE",
  "MATERIALIZED VIEW": "TABLE",
  "FOREIGN TABLE": "TABLE",
  AGGREGATE: "FUNCTION",
  SERVER: "FOREIGN SERVER",
};

const DEFAULT_CLASSES: Readonly<Record<string, string>> = {
  TABLE: "TABLES",
  SEQUENCE: "SEQUENCES",
  FUNCTION: "FUNCTIONS",
  PROCEDURE: "FUNCTIONS",
  TYPE: "TYPES",
  DOMAIN: "TYPES",
  SCHEMA: "SCHEMAS",
};

interface Subject {
  /** What follows ON. */
  readonly on: string;
  readonly column?: string;
  readonly owner: string;
}

export const defaultPrivileges: Writer<DefaultPrivileges> = {
  describe: (object) => alterDefaults(object, UNCHANGED, object.given).join(";\n"),
  create: (object) => alterDefaults(object, UNCHANGED, object.given),
  drop: (object) => alterDefaults(object, object.given, UNCHANGED),
  canAlter: (from, to) => from.definition === to.definition,
};

function alterDefaults({ role, schema, on }: DefaultPrivileges, from: Privileges, to: Privileges): string[] {
  const scope = clauses(`FOR ROLE ${quoteName(role)}`, schema && `IN SCHEMA ${quoteName(schema)}`);
  const changes = statements({ on, owner: quoteName(role) }, from, to);
  return changes.map((change) => `ALTER DEFAULT PRIVILEGES ${scope} ${change}`);
}

/** The GRANT and REVOKE statements for an object. `owner` is the SQL for the role that owns it. */
export function privilegeChanges(object: Node, from: Privileges, to: Privileges, owner: string): string[] {
  if (from === to) return [];
  if (object.form === "column" || object.form === "column note") {
    return statements({ on: `TABLE ${object.table}`, column: quoteName(object.bareName), owner }, from, to);
  }
  const name = object.keyword === "AGGREGATE" ? asFunction(object.sqlName) : object.sqlName;
  return statements({ on: `${grantKeyword(object)} ${name}`, owner }, from, to);
}

function grantKeyword({ keyword }: Node): string {
  return GRANT_KEYWORDS[keyword] ?? keyword;
}

function asFunction(aggregate: string): string {
  return aggregate
    .replace(/\(\*\)$/, "()")
    .replace("(ORDER BY ", "(")
    .replace(" ORDER BY ", ", ");
}

/** The statements that take from a new object what the server's default privileges gave it unasked. */
export function undoDefaults(object: Node, defaults: readonly DefaultPrivileges[], owner: string): string[] {
  const applying = defaults.filter(
    ({ on, schema }) =>
      on === DEFAULT_CLASSES[grantKeyword(object)] &&
      (!schema || object.sqlName.startsWith(`${quoteName(schema)}.`)),
  );
  if (applying.length === 0) return [];
  const wanted = object.privileges ?? UNCHANGED;
  const granted = applying.flatMap(({ given }) => without(given.granted, wanted.granted));
  const revoked = applying.flatMap(({ given }) => without(given.revoked, wanted.revoked));
  return privilegeChanges(object, { granted, revoked }, UNCHANGED, owner);
}

/** An object's privileges once OWNER TO has merged the grants to its new owner into the owner's own. */
export function afterTransfer(privileges: Privileges | undefined, owner: string): Privileges | undefined {
  if (!privileges) return undefined;
  const held = privileges.granted.filter(({ grantee }) => grantee === quoteName(owner));
  const own = held.map(({ action, grantable }) => ({ action, grantable }));
  // With its grant option, a privilege of the owner's counts as given in place of the plain one.
  const withOption = own.filter(({ grantable }) => grantable);
  return {
    granted: [...without(privileges.granted, held), ...withOption],
    revoked: [...without(privileges.revoked, own), ...withOption.map(plainly)],
  };
}

function statements(subject: Subject, from: Privileges, to: Privileges): string[] {
  const chained = chainsToUndo(from.granted, to.granted);
  const standing = without(from.granted, chained);
  const lost = [...without(standing, to.granted), ...without(to.revoked, from.revoked)];
  const gained = [...without(to.granted, standing), ...without(from.revoked, to.revoked)];
  return [
    ...byGrantee("REVOKE", chained.map(plainly), subject).map((sql) => `${sql} CASCADE`),
    ...byGrantee("REVOKE", lost.map(plainly), subject),
    ...byGrantee("GRANT", gained, subject),
  ];
}

/**
 * The owner can take back another role's grant only along with that role's grant option. So every
 * such chain for the action is undone, and the owner then grants again what is to stay.
 */
function chainsToUndo(from: readonly Privilege[], to: readonly Privilege[]): Privilege[] {
  const passedOn = new Set(from.filter(({ delegated }) => delegated).map(({ action }) => action));
  if (passedOn.size === 0) return [];
  const links = from.filter(({ grantee, grantable, delegated }) => grantee && (grantable || delegated));
  const broken = new Set(without(links, to).map(({ action }) => action));
  return links.filter(({ action }) => passedOn.has(action) && broken.has(action));
}

function plainly(privilege: Privilege): Privilege {
  return { ...privilege, grantable: false };
}

export function without(privileges: readonly Privilege[], others: readonly Privilege[]): Privilege[] {
  const keyOf = ({ grantee, action, grantable }: Privilege) => `${action} ${grantable} ${grantee ?? ""}`;
  const excluded = new Set(others.map(keyOf));
  return privileges.filter((privilege) => !excluded.has(keyOf(privilege)));
}

function byGrantee(verb: "GRANT" | "REVOKE", privileges: readonly Privilege[], subject: Subject): string[] {
  const { on, column, owner } = subject;
  const groups = groupBy(privileges, ({ grantee = owner, grantable }) => [
    clauses(verb === "GRANT" ? "TO" : "FROM", grantee, grantable && "WITH GRANT OPTION"),
  ]);
  return [...groups].map(([recipient, group]) => {
    const actions = new Set(group.map(({ action }) => clauses(action, column && `(${column})`)));
    return `${verb} ${[...actions].join(", ")} ON ${on} ${recipient}`;
  });
}
