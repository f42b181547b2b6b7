"use client";

import { useQuery } from "@tanstack/react-query";
import { Download } from "lucide-react";
import { useState } from "react";
import type { Outlook } from "@/lib/approvals/read-outlook";
import { listOf } from "@/lib/core/words";
import { fetchValue } from "../shell/fetch-value";
import { ActionButton } from "../ui/action-button";
import { Button } from "../ui/button";
import { FormDialog } from "../ui/form-dialog";
import { ApplyDialog } from "./apply-dialog";
import { ApprovalRow } from "./approval-row";
import { ChecksRow, useChecks } from "./checks-row";
import type { PlanActions, Review } from "./review";
import { ReviewButtons } from "./review-buttons";
import { TargetRow } from "./target-row";
import { VerdictRow } from "./verdict-row";

const RECHECK_MS = 30_000;

export function Decision({ review, actions }: { review: Review; actions: PlanActions }) {
  const { planId, tally, isOpen } = review;
  const { withdraw } = actions;
  const { data: outlook, error } = useQuery({
    queryKey: ["freshness", planId, isOpen],
    queryFn: ({ signal }) => fetchValue<Outlook>(`/api/plans/${planId}/freshness`, signal),
    refetchInterval: RECHECK_MS,
    gcTime: 0,
  });
  const isFresh = !error && outlook?.state === "fresh";
  const isOver = outlook !== undefined && outlook.state !== "fresh";
  const isCleared = tally.isApproved && !outlook?.lack;
  const checks = useChecks(planId, isFresh && review.mayCheck);
  const misfits =
    checks.data?.rows
      .filter(({ outcome }) => outcome === "misfits")
      .map(({ text }) => text.replace(/\.$/, "")) ?? [];
  const misfit =
    misfits.length > 0 ? [{ rule: "rows-do-not-fit", consequences: listOf(misfits), losesData: false }] : [];
  const toApply = { ...review, dangers: [...review.dangers, ...misfit] };
  return (
    <>
      <TargetRow review={review} freshness={outlook} error={error} />
      {isFresh && review.mayCheck && <ChecksRow checks={checks.data} error={checks.error} />}
      {outlook?.lack && (
        <VerdictRow tone="warning" label="Order">
          {outlook.lack}
        </VerdictRow>
      )}
      <ApprovalRow review={review} />
      <div className="flex flex-wrap gap-2 bg-subtle px-4 py-3">
        {actions.review && isOpen && <ReviewButtons review={review} give={actions.review} isOver={isOver} />}
        {actions.apply && (
          <ApplyButtons review={toApply} apply={actions.apply} isFresh={isFresh} isCleared={isCleared} />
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
    </>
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
