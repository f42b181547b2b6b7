import { countOf, listOf } from "@/lib/core/words";
import type { Review } from "./review";
import { VerdictRow } from "./verdict-row";

export function ApprovalRow({ review: { tally, isOpen } }: { review: Review }) {
  const { needed, approvers, objectors, isApproved, isBarred } = tally;
  if (needed + approvers.length + objectors.length === 0) return null;
  const lacking = needed - approvers.length;
  const sentences = [
    approvers.length > 0 && `Approved by ${listOf(approvers, 10)}.`,
    objectors.length > 0 && `${listOf(objectors, 10)} asked for changes.`,
    lacking > 0 &&
      `It ${isOpen ? "needs" : "lacked"} ${countOf(lacking, approvers.length > 0 ? "more approval" : "approval")}.`,
    lacking > 0 && isOpen && isBarred && "You made it, so someone else must approve it.",
  ];
  return (
    <VerdictRow tone={isApproved ? "good" : "warning"} label="Approval">
      {sentences.filter(Boolean).join(" ")}
    </VerdictRow>
  );
}
