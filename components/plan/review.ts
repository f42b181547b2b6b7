import type { ReviewVerdict, Tally } from "@/lib/approvals/tally";
import type { Outcome } from "@/lib/core/errors";
import type { Verification } from "@/lib/plans/verify";
import type { Consent } from "@/lib/runs/start-run";
import type { RunEntry } from "@/lib/runs/stored-run";
import type { PathAction } from "../ui/action-button";

/** What the browser needs in order to decide on a plan. The plan itself stays on the server. */
export interface Review {
  readonly planId: number;
  readonly target: string;
  readonly title: string;
  readonly rehearsed: boolean;
  readonly tally: Tally;
  readonly dangers: readonly {
    readonly rule: string;
    /** The first few, as a list in words. */
    readonly consequences: string;
    readonly losesData: boolean;
  }[];
  /** Whether the viewer may have the target's rows checked. */
  readonly mayCheck: boolean;
  readonly lastRun?: Pick<RunEntry, "id" | "status">;
  readonly rolloutId?: number;
  readonly outside?: Verification;
  /** Neither applied nor withdrawn. */
  readonly isOpen: boolean;
  readonly mayOverride: boolean;
}

/** Those that the viewer's roles do not allow are absent. */
export interface PlanActions {
  review?(verdict: ReviewVerdict, note: string): Promise<Outcome<void>>;
  /** `at` is an ISO time, for a run that is to wait until then. */
  apply?(consent: Consent & { at?: string }): Promise<Outcome<string>>;
  withdraw?(): Promise<Outcome<void>>;
  readonly download?: PathAction;
  readonly planAgain?: PathAction;
}
