import type { Outcome } from "@/lib/core/errors";
import type { RunEntry } from "@/lib/runs/stored-run";
import type { PathAction } from "../ui/action-button";

/** What the browser needs in order to decide on a plan. The plan itself stays on the server. */
export interface Review {
  readonly planId: number;
  readonly target: string;
  readonly title: string;
  readonly rehearsed: boolean;
  readonly approvers: readonly string[];
  readonly approvalsNeeded: number;
  readonly dangers: readonly { readonly rule: string; readonly consequences: readonly string[] }[];
  readonly lastRun?: Pick<RunEntry, "id" | "status">;
}

export interface PlanActions {
  approve(approver: string): Promise<Outcome<void>>;
  apply(accepted: readonly string[]): Promise<Outcome<string>>;
  readonly download: PathAction;
  readonly planAgain: PathAction;
}
