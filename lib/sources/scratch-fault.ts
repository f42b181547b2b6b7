import { listOf } from "@/lib/core/words";
import type { Dialect } from "@/lib/dialects/dialect";
import type { Lineage, Origin } from "@/lib/dialects/reading/lineage";
import { phrasesOf } from "@/lib/dialects/reading/phrase";
import { tablesMentioned } from "@/lib/dialects/reading/table-mentions";

/** A statement that failed on scratch, and what is known of the tables at that point. */
export interface FailureOnScratch {
  readonly dialect: Dialect;
  readonly sql: string;
  readonly errorText: string;
  readonly lineage: Lineage;
  hasRows(table: Origin): Promise<boolean>;
}

/** What scratch lacks and the target may have, if that explains the failure. A whole clause. */
export async function scratchFault(failure: FailureOnScratch): Promise<string | undefined> {
  const { dialect, sql, errorText, lineage, hasRows } = failure;
  const lack = dialect.scratch.lackIn(errorText);
  if (!lack) return undefined;
  if (lack.of !== "rows") {
    return lack.of === "extension"
      ? "the scratch server lacks an extension that it needs"
      : "its role lacks a privilege on the scratch server";
  }

  const drawnOn = lack.parent
    ? [{ bare: lack.parent }]
    : phrasesOf(sql, dialect.lexerRules).flatMap(tablesMentioned);
  const filled: string[] = [];
  for (const origin of new Set(drawnOn.flatMap((name) => lineage.originsOf(name)))) {
    if (!origin.holdsRows || (await hasRows(origin))) filled.push(origin.name);
  }
  return filled.length > 0
    ? `it needs rows of ${listOf(filled)}, and the scratch copy holds none`
    : undefined;
}
