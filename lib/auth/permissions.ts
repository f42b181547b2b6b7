import { inArray, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import { findFleet, findTarget, targetNames } from "@/lib/config/find-target";
import { environmentOf, type Fleet, type Project, type Target } from "@/lib/config/project";
import { refusal, usageError } from "@/lib/core/errors";
import type { Actor } from "./actor";
import type { Context } from "./context";
import { allows, EVERYWHERE, PERMISSIONS, type Permission, ROLE_PERMISSIONS } from "./rights";

export function may({ rights }: Actor, permission: Permission, target: string): boolean {
  return allows(rights, permission, environmentOf(target));
}

export function requirePermission(actor: Actor, permission: Permission, target: string): void {
  if (may(actor, permission, target)) return;
  // Whoever may not see a target is not told its name either.
  const subject = may(actor, "view", target) ? target : "this target";
  const needed = `${rolesWith(permission)} there`;
  throw forbidden(actor, `${PERMISSIONS[permission]} ${subject}`, {
    role: needed,
    forToken: `That takes a token with the scope for it, whose owner is ${needed}.`,
  });
}

export function isAdmin({ rights }: Actor): boolean {
  return allows(rights, "manage", EVERYWHERE);
}

export function requireAdmin(actor: Actor, deed = "manage accounts"): void {
  if (isAdmin(actor)) return;
  throw forbidden(actor, deed, {
    role: "admin in all environments",
    forToken: "No token has a scope for that. Use the dashboard, or unset SIGNALBOX_TOKEN.",
  });
}

/** A configured target on which the actor has this permission. */
export function requireTarget({ actor, project }: Context, permission: Permission, name: string): Target {
  requirePermission(actor, permission, name);
  return findTarget(visiblePart(project, actor), name);
}

export function requireFleet({ actor, project }: Context, permission: Permission, name: string): Fleet {
  requirePermission(actor, permission, name);
  const fleet = findFleet(project, name);
  if (fleet) return fleet;
  throw usageError("not_found", `${findTarget(visiblePart(project, actor), name).name} has no tenants.`);
}

/** The project as far as the actor may see it. Only for showing: a rehearsal must know of every target. */
export function visiblePart(project: Project, actor: Actor): Project {
  const isVisible = (target: string) => may(actor, "view", target);
  const seen = targetNames(project).filter(isVisible);
  return {
    ...project,
    environments: project.environments.filter((name) => allows(actor.rights, "view", name)),
    databases: project.databases.filter(({ name }) => seen.some((target) => target.startsWith(`${name}@`))),
    targets: project.targets.filter(({ name }) => isVisible(name)),
    fleets: project.fleets.filter(({ name }) => isVisible(name)),
    skipped: project.skipped.filter(({ target }) => isVisible(target)),
  };
}

/** A condition on a column that holds a target's name. */
export function isVisibleTo({ rights }: Actor, target: SQLWrapper): SQL {
  if (allows(rights, "view", EVERYWHERE)) return sql`${target} IS NOT NULL`;
  const environments = rights
    .filter(({ permission }) => permission === "view")
    .map((right) => right.environment);
  return inArray(sql`split_part(${target}, '@', 2)`, environments);
}

function rolesWith(permission: Permission): string {
  const roles = Object.entries(ROLE_PERMISSIONS).filter(([, permissions]) =>
    permissions.includes(permission),
  );
  return roles.map(([role]) => role).join(" or ");
}

function forbidden({ name, via }: Actor, deed: string, advice: { role: string; forToken: string }): Error {
  const nextStep =
    via === "dashboard" ? `That takes the role ${advice.role}. Ask an admin for it.` : advice.forToken;
  return refusal("forbidden", `${name} may not ${deed}. Nothing was changed.`, nextStep);
}
