import type { Remark, Spot } from "@/lib/approvals/discussion";
import type { ReviewVerdict, Tally } from "@/lib/approvals/tally";
import type { Outcome } from "@/lib/core/errors";
import type { Outside } from "@/lib/plans/stored-plan";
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
  readonly dangers: readonly { readonly rule: string; readonly consequences: readonly string[] }[];
  readonly lastRun?: Pick<RunEntry, "id" | "status">;
  readonly outside?: Outside;
  /** Neither applied nor withdrawn. */
  readonly isOpen: boolean;
  readonly mayOverride: boolean;
}

/** Those that the viewer's roles do not allow are absent. */
export interface PlanActions {
  review?(verdict: ReviewVerdict, note: string): Promise<Outcome<void>>;
  apply?(consent: Consent): Promise<Outcome<string>>;
  withdraw?(): Promise<Outcome<void>>;
  readonly download?: PathAction;
  readonly planAgain?: PathAction;
}

export interface Discussion {
  readonly remarks: readonly Remark[];
  comment?(text: string, spot?: Spot): Promise<Outcome<void>>;
}
