import type { Problem } from "@/lib/core/errors";
import type { MigrationName } from "./migration";

/** The two ways to plan a migration whose SQL depends on rows. The third way on is to stop before it. */
export type RowsChoice = "copy" | "code";

export const DEPENDS_ON_ROWS = "depends_on_rows";

/** Counters on scratch start here, so that an id cannot be mistaken for a number that an author wrote. It fits an int. */
export const TELLTALE_ID = 2_093_000_000;

export interface Dependent extends MigrationName {
  /** Their names in the snapshot. */
  readonly tables: readonly string[];
}

/** What a refusal with that code has for its details. */
export interface RowDependence {
  /** In the order that they would run. One may hide another, which only its rows would lead to. */
  readonly dependents: readonly Dependent[];
  /** Those that can be planned as they are: all before the first dependent. */
  readonly before: { readonly count: number; readonly last?: string };
  /** False if a copy of the tables would not tell what SQL the target would get. */
  readonly copyHelps: boolean;
}

export function rowDependenceIn({ code, details }: Problem): RowDependence | undefined {
  return code === DEPENDS_ON_ROWS ? (details as RowDependence | undefined) : undefined;
}
