import { countOf, listOf } from "@/lib/core/words";
import type { Observed } from "@/lib/dialects/hazards/observed";

/** In one line. Empty for a statement that touched no table from before the plan. */
export function describeObserved({ took, work, heldFor = 0, how }: Observed): string {
  const locks = took.map(
    ({ mode, table, blocks }) => `${mode} on ${table}${blocks === "nothing" ? "" : ` (blocks ${blocks})`}`,
  );
  const until = heldFor > 0 ? `, held through ${countOf(heldFor, "more statement")}` : "";
  const parts = [
    how ?? (locks.length > 0 && `took ${listOf(locks)}${until}`),
    listOf(work.map(({ did, table }) => `${did} ${table}`)),
  ];
  return parts.filter(Boolean).join("; ");
}
