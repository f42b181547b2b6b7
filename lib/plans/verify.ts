import type { ChangeSummary } from "@/lib/compare/change-summary";
import { describeVersion, printsAlike } from "@/lib/dialects/server-version";
import { fingerprint } from "@/lib/schema/fingerprint";
import type { Snapshot } from "@/lib/schema/snapshot";
import type { Store } from "@/lib/store/store";
import { changesSince } from "./kept-schemas";
import type { Plan } from "./plan";

/** Whether a plan left the schema that its rehearsal did. */
export interface Verification {
  readonly verified: boolean;
  /** Why not. A whole clause. */
  readonly doubt?: string;
  /** Whether scratch and target print alike, so that a difference is a real one. */
  readonly isAlike?: boolean;
  /** From the rehearsed schema to the one that was found. */
  readonly differences: readonly ChangeSummary[];
}

export async function verify(
  store: Store,
  plan: Plan,
  schema: Snapshot,
  versions: readonly string[],
): Promise<Verification> {
  const { rehearsal } = plan;
  if (rehearsal.rehearsed && hasHistory(plan, versions) && fingerprint(schema) === rehearsal.fingerprintAfter)
    return { verified: true, differences: [] };
  const differences = rehearsal.rehearsed
    ? await changesSince(store, rehearsal.fingerprintAfter, schema)
    : [];
  return {
    verified: false,
    doubt: doubtOf(plan, versions),
    differences,
    isAlike: rehearsal.rehearsed && printsAlike(plan.server, rehearsal.server),
  };
}

function hasHistory({ reverse }: Plan, versions: readonly string[]): boolean {
  return versions.join() === reverse.history.join();
}

function doubtOf(plan: Plan, versions: readonly string[]): string {
  const { rehearsal, server } = plan;
  if (!rehearsal.rehearsed) return "it was not rehearsed, so there is no schema to compare with";
  if (!hasHistory(plan, versions))
    return "the history is not the one that it leads to; other migrations may have run as well";
  if (printsAlike(server, rehearsal.server)) return "the schema is not the one that its rehearsal left";
  return `the schema differs from its rehearsal's, perhaps only in how ${describeVersion(rehearsal.server)} printed that`;
}
