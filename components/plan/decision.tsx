"use client";

import { useQuery } from "@tanstack/react-query";
import type { Outlook } from "@/lib/approvals/read-outlook";
import { listOf } from "@/lib/core/words";
import type { Preflight } from "@/lib/hazards/check-rows";
import { fetchValue } from "../shell/fetch-value";
import { ApprovalRow } from "./approval-row";
import { ChecksRow, useChecks } from "./checks-row";
import { DecisionButtons } from "./decision-buttons";
import type { PlanActions, Review } from "./review";
import { TargetRow } from "./target-row";
import { VerdictRow } from "./verdict-row";

const RECHECK_MS = 30_000;

export function Decision({ review, actions }: { review: Review; actions: PlanActions }) {
  const { planId, isOpen } = review;
  const { data: outlook, error } = useQuery({
    queryKey: ["freshness", planId, isOpen],
    queryFn: ({ signal }) => fetchValue<Outlook>(`/api/plans/${planId}/freshness`, signal),
    refetchInterval: RECHECK_MS,
    gcTime: 0,
  });
  const isFresh = !error && outlook?.state === "fresh";
  const checks = useChecks(planId, isFresh && review.mayCheck);
  const dangers = [...review.dangers, ...dangersInRows(checks.data)];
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
      <DecisionButtons
        review={{ ...review, dangers }}
        actions={actions}
        outlook={outlook}
        isFresh={isFresh}
      />
    </>
  );
}

/** Rows that would make a statement fail are a danger too, to be accepted by name. */
function dangersInRows(checks: Preflight | undefined): Review["dangers"] {
  const misfits = checks?.rows.filter(({ outcome }) => outcome === "misfits") ?? [];
  if (misfits.length === 0) return [];
  const consequences = listOf(misfits.map(({ text }) => text.replace(/\.$/, "")));
  return [{ rule: "rows-do-not-fit", consequences, losesData: false }];
}
