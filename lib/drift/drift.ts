import type { ChangeSummary } from "@/lib/compare/change-summary";
import { countOf, describeMoment } from "@/lib/core/words";
import type { NotCompared } from "@/lib/schema/snapshot";

/** What a target was held against. `since` counts the migrations that were replayed on top of it. */
export type Reference =
  | { readonly kind: "migrations"; readonly count: number }
  | { readonly kind: "baseline"; readonly at: string; readonly since: number }
  | { readonly kind: "run"; readonly run: number; readonly since: number };

export interface Drift {
  readonly target: string;
  readonly reference: Reference;
  /** From what was expected to what is there: an added object is one that only the target has. */
  readonly changes: readonly ChangeSummary[];
  /** A script that takes the target back to what was expected. */
  readonly sql: string;
  /** The target's, at the time. */
  readonly fingerprint: string;
  readonly notCompared: readonly NotCompared[];
  readonly notes: readonly string[];
}

/** Completes `The target differs from …`. */
export function describeReference(reference: Reference): string {
  if (reference.kind === "migrations") {
    return `what its ${countOf(reference.count, "applied migration builds", "applied migrations build")}`;
  }
  const start =
    reference.kind === "run"
      ? `the schema that run ${reference.run} left`
      : `the baseline accepted on ${describeMoment(reference.at)}`;
  return reference.since > 0 ? `${start}, with the ${countOf(reference.since, "migration")} since` : start;
}

export function describeDrift({ target, reference, changes }: Drift): string {
  if (changes.length === 0) return `No drift: ${target} matches ${describeReference(reference)}.`;
  return `${target} differs in ${countOf(changes.length, "place")} from ${describeReference(reference)}.`;
}
