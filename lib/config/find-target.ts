import { closest } from "@/lib/core/closest";
import { usageError } from "@/lib/core/errors";
import { listOf } from "@/lib/core/words";
import type { Database, Fleet, Project, Target } from "./project";
import { targetName } from "./project";
import { splitTenantName, tenantOf } from "./tenants";

/** Every target that is meant to be used, whether or not it can be, database by database. */
export function targetNames(project: Project): string[] {
  const names = new Set([
    ...[...project.targets, ...project.fleets].map(({ name }) => name),
    ...project.skipped.filter(({ isIntended }) => !isIntended).map(({ target }) => target),
  ]);
  return project.databases
    .flatMap(({ name }) => project.environments.map((environment) => targetName(name, environment)))
    .filter((name) => names.has(name));
}

export function findTarget(project: Project, name: string): Target {
  const target = project.targets.find((each) => each.name === name);
  if (target) return target;

  if (findFleet(project, name)) {
    const example = name.replace("@", ":TENANT@");
    throw usageError(
      "is_a_fleet",
      `${name} stands for many tenants, and this takes just one.`,
      `Name it as ${example}.`,
    );
  }
  const parts = splitTenantName(name);
  const fleet = parts && findFleet(project, parts.fleet);
  if (fleet) return tenantOf(fleet, parts.tenant);

  const skipped = project.skipped.find((each) => each.target === (parts?.fleet ?? name));
  if (skipped) {
    throw usageError(
      "target_unavailable",
      `${name} is unavailable: ${skipped.reason}`,
      skipped.nextStep ?? "Set or correct it in the environment, or in .env beside signalbox.yml.",
    );
  }
  throw usageError("unknown_target", `There is no target ${name}.`, suggestion(name, targetNames(project)));
}

export function findFleet({ fleets }: Project, name: string): Fleet | undefined {
  return fleets.find((each) => each.name === name);
}

/** The target as signalbox.yml has it, and so with its policy. For a tenant, that is its fleet. */
export function configuredAs({ targets, fleets }: Project, name: string): Target | undefined {
  const written = splitTenantName(name)?.fleet ?? name;
  return [...targets, ...fleets].find((each) => each.name === written);
}

export function findDatabase({ databases }: Project, name: string): Database {
  const database = databases.find((each) => each.name === name);
  if (database) return database;
  const names = databases.map((each) => each.name);
  const meant = closest(name.replace(/@.*/, ""), names);
  const nextStep = meant ? `Did you mean ${meant}?` : `The databases are ${listOf(names, 12) || "none yet"}.`;
  throw usageError("unknown_database", `There is no database ${name}.`, nextStep);
}

function suggestion(name: string, names: readonly string[]): string {
  const meant = closest(name, names);
  if (meant) return `Did you mean ${meant}?`;
  if (names.length === 0) return "No targets are configured. Add them to signalbox.yml.";
  return `The targets are ${listOf(names, 12)}.`;
}
