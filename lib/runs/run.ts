import type { ReportProgress } from "@/lib/core/progress";
import type { Debris, OtherSession, ServerProgress } from "@/lib/dialects/activity";
import type { StoredPlan } from "@/lib/plans/stored-plan";
import type { Position } from "@/lib/rehearsal/executor";

/** One attempt to apply a plan, as the process that performs it holds it. */
export interface Run {
  readonly id: number;
  readonly stored: StoredPlan;
  readonly accepted: readonly string[];
  readonly isOverride: boolean;
  readonly resumption?: Resumption;
  /** Its rollout checks the policy, and speaks for it in the audit trail unless it goes wrong. */
  readonly rolloutId?: number;
  readonly report?: ReportProgress;
}

export interface Resumption {
  /** The run that stopped. */
  readonly runId: number;
  readonly from: Position;
  /** Someone named the statement, and so answers for what has been done by hand. */
  readonly isChosen: boolean;
}

/** What is known of the statement that is running. */
export interface Live {
  readonly blockers?: readonly OtherSession[];
  readonly progress?: ServerProgress;
  /** How often it has been begun again for want of a lock. */
  readonly retries?: number;
}

/** Where a run that failed or was interrupted has left its target. */
export interface Aftermath {
  /** The first statement that is not known to have taken effect. None if all have. */
  readonly next?: Position;
  /** Indexes into that step's statements: those that changed something and stay, and those that may. */
  readonly staying: readonly number[];
  readonly unknown: readonly number[];
  readonly debris: readonly Debris[];
  /** Of the schema at that time. */
  readonly fingerprint: string;
}

export function isClean({ staying, unknown, debris }: Aftermath): boolean {
  return staying.length + unknown.length + debris.length === 0;
}
