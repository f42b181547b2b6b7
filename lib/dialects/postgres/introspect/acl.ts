import { unquote } from "@/lib/core/unquote";
import { compareText } from "@/lib/schema/order";
import type { Privilege, Privileges } from "../ddl/objects";
import { without } from "../ddl/privileges";
import { quoteName } from "../quote";

export interface AccessRow {
  readonly owner: string;
  /** Null until someone grants or revokes. */
  readonly acl: readonly string[] | null;
  readonly initialAcl: readonly string[] | null;
}

const ACTIONS: Readonly<Record<string, string>> = {
  r: "SELECT",
  a: "INSERT",
  w: "UPDATE",
  d: "DELETE",
  D: "TRUNCATE",
  x: "REFERENCES",
  t: "TRIGGER",
  m: "MAINTAIN",
  X: "EXECUTE",
  U: "USAGE",
  C: "CREATE",
};

/** The columns of an AccessRow. `type` is the letter that acldefault knows the object by. */
export function accessColumns(owner: string, acl: string, type: string): string {
  return `pg_get_userbyid(${owner}) AS owner,
         ${acl}::text[] AS acl,
         CASE WHEN ${acl} IS NOT NULL THEN acldefault('${type}', ${owner})::text[] END AS "initialAcl"`;
}

export function privilegesOf({ owner, acl, initialAcl }: Partial<AccessRow>): Privileges | undefined {
  if (!acl) return undefined;
  const [present, initial] = [parse(acl, owner), parse(initialAcl ?? [], owner)];
  const [granted, revoked] = [without(present, initial), without(initial, present)];
  return granted.length + revoked.length > 0 ? { granted, revoked } : undefined;
}

/** Who made a grant is not compared, so a privilege that two roles gave counts once. */
function parse(acl: readonly string[], owner: string | undefined): Privilege[] {
  const held = new Map<string, Privilege>();
  for (const item of acl) {
    const [, role = "", letters = "", grantor = ""] =
      /^("(?:[^"]|"")*"|[^=]*)=([^/]*)\/(.*)/s.exec(item) ?? [];
    const grantee = granteeOf(role, owner);
    for (const [, letter = "", star] of letters.matchAll(/(\w)(\*)?/g)) {
      const key = `${grantee ?? ""} ${String(Object.keys(ACTIONS).indexOf(letter)).padStart(2)}`;
      const grantable = Boolean(star) || Boolean(held.get(key)?.grantable);
      const delegated = granteeOf(grantor, owner) !== undefined || held.get(key)?.delegated;
      held.set(key, {
        grantee,
        action: ACTIONS[letter] ?? letter,
        grantable,
        ...(delegated && { delegated }),
      });
    }
  }
  return [...held].sort(([left], [right]) => compareText(left, right)).map(([, privilege]) => privilege);
}

function granteeOf(role: string, owner: string | undefined): string | undefined {
  if (role === "") return "PUBLIC";
  const name = role.startsWith('"') ? unquote(role) : role;
  return name === owner ? undefined : quoteName(name);
}
