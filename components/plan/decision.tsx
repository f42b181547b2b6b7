"use client";

import { useQuery } from "@tanstack/react-query";
import { Download } from "lucide-react";
import Link from "next/link";
import { useState } from "react";
import { messageOf } from "@/lib/core/errors";
import { paths } from "@/lib/core/links";
import { countOf, listOf } from "@/lib/core/words";
import type { Freshness } from "@/lib/plans/staleness";
import { fetchValue } from "../shell/fetch-value";
import { ActionButton } from "../ui/action-button";
import { Button } from "../ui/button";
import { ApplyDialog } from "./apply-dialog";
import { ApproveDialog } from "./approve-dialog";
import type { PlanActions, Review } from "./review";
import { VerdictRow } from "./verdict-row";

const RECHECK_MS = 30_000;

export function Decision({ review, actions }: { review: Review; actions: PlanActions }) {
  const { planId, approvers, approvalsNeeded } = review;
  const [dialog, setDialog] = useState<"approve" | "apply">();
  const { data: freshness, error } = useQuery({
    queryKey: ["freshness", planId],
    queryFn: ({ signal }) => fetchValue<Freshness>(`/api/plans/${planId}/freshness`, signal),
    refetchInterval: RECHECK_MS,
    gcTime: 0,
  });
  const isFresh = !error && freshness?.state === "fresh";
  const isApproved = approvers.length >= approvalsNeeded;
  const isOver = freshness !== undefined && freshness.state !== "fresh";
  const close = () => setDialog(undefined);

  return (
    <>
      <TargetRow review={review} freshness={freshness} error={error} />
      {approvalsNeeded > 0 && (
        <VerdictRow tone={isApproved ? "good" : "warning"} label="Approval">
          {approvers.length > 0 && `Approved by ${listOf(approvers, 10)}. `}
          {!isApproved &&
            `It needs ${countOf(approvalsNeeded - approvers.length, approvers.length ? "more approval" : "approval")} before it can be applied.`}
        </VerdictRow>
      )}
      <div className="flex flex-wrap gap-2 bg-subtle px-4 py-3">
        {!isApproved && (
          <Button look="primary" disabled={isOver} onClick={() => setDialog("approve")}>
            Approve…
          </Button>
        )}
        <Button
          look={isApproved ? "primary" : "plain"}
          disabled={!isFresh || !isApproved}
          onClick={() => setDialog("apply")}
        >
          Apply…
        </Button>
        <ActionButton action={actions.download} downloads>
          <Download aria-hidden className="size-4" />
          Download SQL
        </ActionButton>
        {freshness?.state !== "done" && (
          <ActionButton look={isOver ? "primary" : "quiet"} action={actions.planAgain}>
            {isOver ? "Make a new plan" : "Rehearse again"}
          </ActionButton>
        )}
      </div>
      {dialog === "approve" && <ApproveDialog review={review} approve={actions.approve} onClose={close} />}
      {dialog === "apply" && <ApplyDialog review={review} apply={actions.apply} onClose={close} />}
    </>
  );
}

function TargetRow({
  review,
  freshness,
  error,
}: {
  review: Review;
  freshness?: Freshness;
  error: Error | null;
}) {
  const { target, lastRun } = review;
  const run = lastRun && (
    <>
      {" "}
      <Link href={paths.run(lastRun.id)} className="link">
        Run {lastRun.id}: {lastRun.status}
      </Link>
    </>
  );
  if (error)
    return (
      <VerdictRow tone="danger" label="Target">
        {messageOf(error)}
        {run}
      </VerdictRow>
    );
  switch (freshness?.state) {
    case undefined:
      return <VerdictRow label="Target">Checking that the plan still fits…{run}</VerdictRow>;
    case "fresh":
      return (
        <VerdictRow tone="good" label="Target">
          {target} and the files are as they were when the plan was made.{run}
        </VerdictRow>
      );
    case "done":
      return (
        <VerdictRow tone="accent" label="Target">
          Done. {target} is where this plan leads.{run}
        </VerdictRow>
      );
    case "stale":
      return (
        <VerdictRow tone="danger" label="Target">
          Stale. It no longer fits {target}: {freshness.reason}.{run}
        </VerdictRow>
      );
  }
}
