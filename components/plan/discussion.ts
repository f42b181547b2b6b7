import type { Remark, Spot } from "@/lib/approvals/discussion";
import type { Outcome } from "@/lib/core/errors";

export interface Discussion {
  readonly remarks: readonly Remark[];
  /** Absent for someone who may not comment. */
  comment?(text: string, spot?: Spot): Promise<Outcome<void>>;
}
