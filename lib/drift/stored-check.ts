import { eq, sql } from "drizzle-orm";
import type { Context } from "@/lib/auth/context";
import { isVisibleTo, requirePermission } from "@/lib/auth/permissions";
import type { Problem } from "@/lib/core/errors";
import { hasLeft } from "@/lib/store/presence";
import { driftChecks } from "@/lib/store/tables";
import type { Drift } from "./drift";

/** A target's last check, small enough to send for every target at once. */
export interface DriftSummary {
  readonly target: string;
  readonly isChecking: boolean;
  readonly checkedAt?: string;
  readonly differences?: number;
  /** Why the last check has no answer. */
  readonly problem?: Problem;
}

export interface DriftCheck extends DriftSummary {
  readonly drift?: Drift;
}

export const isIdle = sql<boolean>`(${driftChecks.worker} IS NULL OR ${hasLeft(driftChecks.worker)})`;

const { target, checkedAt, differences, problem, drift } = driftChecks;
const summaryColumns = { target, checkedAt, differences, problem, isIdle };

type SummaryRow = Pick<
  typeof driftChecks.$inferSelect,
  "target" | "checkedAt" | "differences" | "problem"
> & {
  readonly isIdle: boolean;
};

export async function listDriftSummaries({ store, actor }: Context): Promise<DriftSummary[]> {
  const rows = await store.db.select(summaryColumns).from(driftChecks).where(isVisibleTo(actor, target));
  return rows.map(toSummary);
}

export async function getDriftCheck({ store, actor }: Context, name: string): Promise<DriftCheck> {
  requirePermission(actor, "view", name);
  const [row] = await store.db
    .select({ ...summaryColumns, drift })
    .from(driftChecks)
    .where(eq(target, name));
  if (!row) return { target: name, isChecking: false };
  return { ...toSummary(row), drift: (row.drift as Drift | null) ?? undefined };
}

function toSummary(row: SummaryRow): DriftSummary {
  return {
    target: row.target,
    isChecking: !row.isIdle,
    checkedAt: row.checkedAt?.toISOString(),
    differences: row.differences ?? undefined,
    problem: row.problem ?? undefined,
  };
}
