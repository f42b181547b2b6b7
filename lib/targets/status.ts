import { findTarget, targetNames } from "@/lib/config/find-target";
import type { Project } from "@/lib/config/project";
import { type Problem, toProblem } from "@/lib/core/errors";
import { compareVersions, type MigrationName } from "@/lib/sources/migration";
import { readMigrationSet } from "@/lib/sources/sources";
import { readHistory } from "./history";
import { poolOf } from "./pools";
import { type Standing, standingOf } from "./standing";

export interface KnownStatus extends Readonly<Record<keyof Standing, readonly MigrationName[]>> {
  readonly target: string;
  /** None for a database that is only inspected. */
  readonly format?: string;
}

export type TargetStatus = KnownStatus | { readonly target: string; readonly problem: Problem };

/** Of one target, or of all. */
export function readStatuses(project: Project, target?: string): Promise<TargetStatus[]> {
  const names = target ? [findTarget(project, target).name] : targetNames(project);
  return Promise.all(names.map((name) => readStatus(project, name)));
}

/** Never throws, so that one target's trouble does not hide the others. */
export async function readStatus(project: Project, name: string): Promise<TargetStatus> {
  try {
    const target = findTarget(project, name);
    const set = readMigrationSet(project.root, target.database);
    const history = await poolOf(target).look(
      async (session) => set && readHistory(session, target, set.source),
    );
    const { applied, pending, missing, edited } = standingOf(set?.migrations ?? [], history?.entries ?? []);
    return {
      target: name,
      format: set?.source.format,
      applied: namesOf(applied),
      pending: namesOf(pending),
      missing,
      edited: namesOf(edited),
    };
  } catch (error) {
    return { target: name, problem: toProblem(error) };
  }
}

function namesOf(migrations: readonly MigrationName[]): MigrationName[] {
  return migrations.map(({ version, name }) => ({ version, name }));
}

/** The highest version in the history, or 0 as in Rails. */
export function versionOf({ applied, missing }: KnownStatus): string {
  const versions = [...applied, ...missing].map(({ version }) => version);
  return versions.sort(compareVersions).at(-1) ?? "0";
}
