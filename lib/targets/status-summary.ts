import type { Problem } from "@/lib/core/errors";
import { labelOf } from "@/lib/sources/migration";
import type { KnownStatus, TargetStatus } from "./status";

export interface StatusCounts extends Pick<KnownStatus, "tenants"> {
  readonly target: string;
  readonly hasMigrations: boolean;
  readonly pending: number;
  readonly edited: number;
  readonly missing: number;
  readonly failed: number;
  /** Of all other concerns. */
  readonly others: number;
  /** The newest applied migration. */
  readonly newest?: string;
}

/** A status small enough to send for every target at once. */
export type StatusSummary = StatusCounts | { readonly target: string; readonly problem: Problem };

export function summariseStatus(status: TargetStatus): StatusSummary {
  if ("problem" in status) return status;
  const { target, format, applied, pending, edited, missing } = status;
  const newest = applied.findLast(({ isRepeatable }) => !isRepeatable);
  return {
    target,
    hasMigrations: format !== undefined,
    pending: pending.length,
    edited: edited.length,
    missing: missing.length,
    failed: status.failed.length,
    others: status.concerns.filter(({ kind }) => !["edited", "missing", "failed"].includes(kind)).length,
    tenants: status.tenants,
    newest: newest && labelOf(newest),
  };
}
