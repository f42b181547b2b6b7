"use client";

import { TextBox } from "../ui/field";
import { FormDialog } from "../ui/form-dialog";
import type { PlanActions, Review } from "./review";

interface ReviewButtonsProps {
  readonly review: Review;
  readonly give: NonNullable<PlanActions["review"]>;
  /** The plan no longer fits its target. */
  readonly isOver: boolean;
}

export function ReviewButtons({ review: { planId, target, tally }, give, isOver }: ReviewButtonsProps) {
  const { mine, isBarred, isApproved, needed } = tally;
  if (needed === 0 && !mine) return null;
  return (
    <>
      {mine !== "approved" && (
        <FormDialog
          opener={{
            children: "Approve…",
            look: isApproved ? "plain" : "primary",
            disabled: isOver || isBarred,
          }}
          title={`Approve plan ${planId}`}
          description={`You say yes to exactly this SQL on ${target}. Your name is kept with the plan and written into its bundle.`}
          submitLabel="Approve"
          action={({ text }) => give("approved", text("note"))}
        >
          <TextBox label="Note, if you have one" name="note" />
        </FormDialog>
      )}
      {mine !== "changes-asked" && (
        <FormDialog
          opener={{ children: "Ask for changes…", disabled: isOver }}
          title={`Ask for changes to plan ${planId}`}
          description="It cannot be applied until you approve it or withdraw this, however many others approve."
          submitLabel="Ask for changes"
          action={({ text }) => give("changes-asked", text("note"))}
        >
          <TextBox label="What should change" name="note" required />
        </FormDialog>
      )}
      {mine && (
        <FormDialog
          opener={{ children: "Withdraw my review…" }}
          title={`Withdraw your review of plan ${planId}?`}
          submitLabel="Withdraw"
          action={() => give("withdrawn", "")}
        />
      )}
    </>
  );
}
