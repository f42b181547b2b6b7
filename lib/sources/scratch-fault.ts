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

export interface ScratchFault {
  /** A whole clause. */
  readonly reason: string;
  /** Those whose rows were missed. */
  readonly tables: readonly Origin[];
}

/** What scratch lacks and the target may have, if that explains the failure. */
export async function scratchFault(failure: FailureOnScratch): Promise<ScratchFault | undefined> {
  const { dialect, sql, errorText, lineage, hasRows } = failure;
  const lack = dialect.scratch.lackIn(errorText);
  if (!lack) return undefined;
  if (lack.of !== "rows") {
    const reason =
      lack.of === "extension"
        ? "the scratch server lacks an extension that it needs"
        : "its role lacks a privilege on the scratch server";
    return { reason, tables: [] };
  }

  const drawnOn = lack.parent
    ? [{ bare: lack.parent }]
    : phrasesOf(sql, dialect.lexerRules).flatMap(tablesMentioned);
  const tables: Origin[] = [];
  for (const origin of new Set(drawnOn.flatMap((name) => lineage.originsOf(name)))) {
    if (!origin.holdsRows || (await hasRows(origin))) tables.push(origin);
  }
  const reason = `it needs rows of ${listOf(tables.map(({ name }) => name))}, and the scratch copy holds none`;
  return tables.length > 0 ? { reason, tables } : undefined;
}
