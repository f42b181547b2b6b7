import type { SCOPES } from "@/lib/core/roles";
import type { Grant } from "@/lib/store/account-tables";

/** Each permission, as it completes `You may not …`. */
export const PERMISSIONS = {
  view: "see",
  comment: "comment on",
  plan: "make plans for",
  approve: "review plans for",
  apply: "apply plans to",
  baseline: "set the baseline of",
  override: "override the policy of",
  manage: "manage accounts in",
} as const;

export type { Grant };
export type Permission = keyof typeof PERMISSIONS;
export type Role = Grant["role"];
export type Scope = (typeof SCOPES)[number];

export const EVERYWHERE = "*";

export interface Right {
  readonly environment: string;
  readonly permission: Permission;
}

export const ROLE_PERMISSIONS: Readonly<Record<Role, readonly Permission[]>> = {
  viewer: ["view"],
  author: ["view", "comment", "plan"],
  approver: ["view", "comment", "approve"],
  operator: ["view", "comment", "plan", "apply", "baseline"],
  admin: ["view", "comment", "plan", "approve", "apply", "baseline", "override", "manage"],
};

/** No scope approves: a yes comes from a person who has the plan on screen. */
const SCOPE_PERMISSIONS: Readonly<Record<Scope, readonly Permission[]>> = {
  read: ["view"],
  plan: ["view", "plan"],
  apply: ["view", "plan", "apply", "baseline"],
  override: ["view", "plan", "apply", "override"],
};

export function rightsOn(environment: string, permissions: readonly Permission[]): Right[] {
  return permissions.map((permission) => ({ environment, permission }));
}

export function rightsOf(grants: readonly Grant[]): Right[] {
  return grants.flatMap(({ environment, role }) => rightsOn(environment, ROLE_PERMISSIONS[role]));
}

/** Asked about `*`, it is true only for a right in every environment. */
export function allows(rights: readonly Right[], permission: Permission, environment: string): boolean {
  return rights.some(
    (right) => right.permission === permission && [EVERYWHERE, environment].includes(right.environment),
  );
}

/** What a token may do: what both its owner and its scopes allow. */
export function narrowed(rights: readonly Right[], scopes: readonly Scope[], environment: string): Right[] {
  const permitted = [...new Set(scopes.flatMap((scope) => SCOPE_PERMISSIONS[scope]))];
  if (environment === EVERYWHERE) return rights.filter(({ permission }) => permitted.includes(permission));
  return rightsOn(
    environment,
    permitted.filter((permission) => allows(rights, permission, environment)),
  );
}
