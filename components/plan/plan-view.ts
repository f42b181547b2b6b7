import { queryOf } from "@/lib/core/links";
import type { MigrationName } from "@/lib/sources/migration";

/** What the plan's page shows. All of it is in the address, so that any view can be shared. */
export interface PlanView {
  readonly tab: "sql" | "schema" | "way-back" | "since" | "discussion";
  readonly q: string;
  readonly only?: "hazards";
  readonly page?: number;
  /** The version of a long migration that is opened, to be read a part at a time. */
  readonly whole?: string;
  readonly part?: number;
}

export const STEPS_A_PAGE = 20;

export function hrefOfView(view: PlanView): string {
  return `?${queryOf(view)}`;
}

export function pageOfStep(position: number): number {
  return Math.floor(position / STEPS_A_PAGE) + 1;
}

export function hrefOfStep(view: PlanView, listed: readonly MigrationName[], version: string): string {
  const page = pageOfStep(listed.findIndex((step) => step.version === version));
  return `${hrefOfView({ ...view, page })}#v${version}`;
}

/** SQL that Signalbox wrote itself has an empty version, which an address would leave out. */
export function keyOfStep({ version }: MigrationName): string {
  return version || "sql";
}

export function hrefOfPart(view: PlanView, step: MigrationName, part: number): string {
  return `${hrefOfView({ ...view, whole: keyOfStep(step), part })}#v${step.version}`;
}
