import { findFleet, findTarget, targetNames } from "@/lib/config/find-target";
import type { Fleet, Project, Target } from "@/lib/config/project";
import { tenantOf, tenantTargetName } from "@/lib/config/tenants";
import { outcomeOf, type Problem, toProblem } from "@/lib/core/errors";
import type { Concern } from "@/lib/sources/concern";
import { byVersion, compareVersions, type MigrationName } from "@/lib/sources/migration";
import { type MigrationSet, readMigrationSet } from "@/lib/sources/sources";
import { concernsOf } from "./concerns";
import { readHistory } from "./history";
import { dialectOf, poolOf } from "./pools";
import { type ReplicaState, readReplica } from "./replica";
import { standingOf } from "./standing";
import { forEachTenant } from "./tenants";

type Listed = "applied" | "pending" | "missing" | "edited" | "failed";

export interface ListedMigration extends MigrationName {
  readonly isRepeatable?: boolean;
}

export interface KnownStatus extends Readonly<Record<Listed, readonly ListedMigration[]>> {
  readonly target: string;
  readonly concerns: readonly Concern[];
  /** None for a database that is only inspected. */
  readonly format?: string;
  readonly tenant?: string;
  readonly replica?: ReplicaState;
  /** For a fleet as a whole. A migration then counts as applied only once all that answer have it. */
  readonly tenants?: Record<"total" | "behind" | "unreadable", number>;
}

export type TargetStatus =
  KnownStatus | { readonly target: string; readonly tenant?: string; readonly problem: Problem };

/** Of one target or of all, with an entry for each tenant, and the state of each replica. */
export async function readStatuses(project: Project, target?: string): Promise<TargetStatus[]> {
  const names = target
    ? [(findFleet(project, target) ?? findTarget(project, target)).name]
    : targetNames(project);
  const entries = names.map(async (name) => {
    const fleet = findFleet(project, name);
    if (fleet)
      return readTenants(project, fleet).catch((error: unknown) => [
        { target: name, problem: toProblem(error) },
      ]);
    const configured = project.targets.find((each) => each.name === name);
    const [status, replica] = await Promise.all([
      readStatus(project, name),
      configured && readReplica(configured),
    ]);
    return [replica ? { ...status, replica } : status];
  });
  return (await Promise.all(entries)).flat();
}

/** Never throws, so that one target's trouble does not hide the others. */
export async function readStatus(project: Project, name: string): Promise<TargetStatus> {
  try {
    const fleet = findFleet(project, name);
    if (fleet) return together(name, await readTenants(project, fleet));
    const target = findTarget(project, name);
    return await statusOf(target, readMigrationSet(project.root, target.database));
  } catch (error) {
    return { target: name, problem: toProblem(error) };
  }
}

async function readTenants({ root }: Project, fleet: Fleet): Promise<TargetStatus[]> {
  const set = readMigrationSet(root, fleet.database);
  return forEachTenant(fleet, async (tenant) => {
    const { value, problem } = await outcomeOf(() => statusOf(tenantOf(fleet, tenant), set));
    return value ?? { target: tenantTargetName(fleet, tenant), tenant, problem };
  });
}

async function statusOf(target: Target, set: MigrationSet | undefined): Promise<KnownStatus> {
  const history = await poolOf(target).look(async (session) => set && readHistory(session, target, set));
  const standing = standingOf(set?.migrations ?? [], history?.entries ?? []);
  return {
    target: target.name,
    tenant: target.tenant?.name,
    format: set?.source.format,
    applied: namesOf(standing.applied),
    pending: namesOf(standing.pending),
    missing: standing.missing,
    edited: namesOf(standing.edited),
    failed: namesOf(standing.failed),
    concerns:
      set && history ? concernsOf({ ...set, target, dialect: dialectOf(target), history, standing }) : [],
  };
}

function together(target: string, tenants: readonly TargetStatus[]): TargetStatus {
  const known = tenants.filter((status) => "applied" in status);
  const [first] = tenants;
  if (known.length === 0 && first && "problem" in first) return { target, problem: first.problem };
  const inAny = (state: Listed) => {
    const all = new Map(known.flatMap((status) => status[state]).map((each) => [each.version, each]));
    return byVersion([...all.values()]);
  };
  const concerns = new Map(
    known.flatMap((status) => status.concerns).map((each) => [each.version ?? each.text, each]),
  );
  const pending = inAny("pending");
  const behind = known.filter((status) => status.pending.length > 0).length;
  return {
    target,
    format: known[0]?.format,
    applied: inAny("applied").filter(({ version }) => !pending.some((each) => each.version === version)),
    pending,
    missing: inAny("missing"),
    edited: inAny("edited"),
    failed: inAny("failed"),
    concerns: [...concerns.values()],
    tenants: { total: tenants.length, behind, unreadable: tenants.length - known.length },
  };
}

function namesOf(migrations: readonly ListedMigration[]): ListedMigration[] {
  return migrations.map(({ version, name, isRepeatable }) => ({ version, name, isRepeatable }));
}

/** The highest version in the history, or 0 as in Rails. */
export function versionOf({ applied, missing }: KnownStatus): string {
  const numbered = [...applied, ...missing].map(({ version }) => /^B?(\d[\d.]*)/.exec(version)?.[1] ?? "0");
  return numbered.sort(compareVersions).at(-1) ?? "0";
}
