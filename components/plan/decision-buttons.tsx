import { Download } from "lucide-react";
import { useState } from "react";
import type { Outlook } from "@/lib/approvals/read-outlook";
import { ActionButton } from "../ui/action-button";
import { Button } from "../ui/button";
import { FormDialog } from "../ui/form-dialog";
import { ApplyDialog } from "./apply-dialog";
import type { PlanActions, Review } from "./review";
import { ReviewButtons } from "./review-buttons";

interface DecisionButtonsProps {
  readonly review: Review;
  readonly actions: PlanActions;
  readonly outlook?: Outlook;
  readonly isFresh: boolean;
}

export function DecisionButtons({ review, actions, outlook, isFresh }: DecisionButtonsProps) {
  const { planId, tally, isOpen } = review;
  const { withdraw } = actions;
  const isOver = outlook !== undefined && outlook.state !== "fresh";
  const isCleared = tally.isApproved && !outlook?.lack;
  return (
    <div className="flex flex-wrap gap-2 bg-subtle px-4 py-3">
      {actions.review && isOpen && <ReviewButtons review={review} give={actions.review} isOver={isOver} />}
      {actions.apply && (
        <ApplyButtons review={review} apply={actions.apply} isFresh={isFresh} isCleared={isCleared} />
      )}
      {actions.download && (
        <ActionButton action={actions.download} downloads>
          <Download aria-hidden className="size-4" />
          Download SQL
        </ActionButton>
      )}
      {actions.planAgain && outlook?.state !== "done" && (
        <ActionButton look={isOver ? "primary" : "quiet"} action={actions.planAgain}>
          {isOver ? "Make a new plan" : "Rehearse again"}
        </ActionButton>
      )}
      {withdraw && isOpen && (
        <FormDialog
          opener={{ children: "Withdraw the plan…", look: "quiet" }}
          title={`Withdraw plan ${planId}?`}
          description="It can then be neither approved nor applied. A bundle that was already downloaded still runs."
          submitLabel="Withdraw"
          look="danger"
          action={() => withdraw()}
        />
      )}
    </div>
  );
}

interface ApplyButtonsProps extends Required<Pick<PlanActions, "apply">> {
  readonly review: Review;
  readonly isFresh: boolean;
  /** Whether the policy lets it run. */
  readonly isCleared: boolean;
}

function ApplyButtons({ review, apply, isFresh, isCleared }: ApplyButtonsProps) {
  const [dialog, setDialog] = useState<"apply" | "override">();
  return (
    <>
      <Button
        look={isCleared ? "primary" : "plain"}
        disabled={!isFresh || !isCleared}
        onClick={() => setDialog("apply")}
      >
        Apply…
      </Button>
      {review.mayOverride && isFresh && !isCleared && (
        <Button onClick={() => setDialog("override")}>Override…</Button>
      )}
      {dialog && (
        <ApplyDialog
          review={review}
          apply={apply}
          isOverride={dialog === "override"}
          onClose={() => setDialog(undefined)}
        />
      )}
    </>
  );
}
