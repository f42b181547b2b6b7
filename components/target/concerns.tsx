"use client";

import type { MarkRequest } from "@/lib/plans/plan";
import type { Concern } from "@/lib/sources/concern";
import type { ReviewPlan } from "../plan/review-plan";
import { ActionButton } from "../ui/action-button";
import { useShowMore } from "../ui/show-more";
import { Notice } from "../ui/tone";

interface ConcernsProps {
  readonly target: string;
  readonly concerns: readonly Concern[];
  readonly reviewPlan?: ReviewPlan;
}

const AT_FIRST = 5;

/** The ways out that are marks, each with its button's words. */
const MARKS: Partial<Record<Concern["kind"], readonly (readonly [MarkRequest["as"], string])[]>> = {
  failed: [
    ["applied", "Mark as applied"],
    ["undone", "Mark as undone"],
  ],
  edited: [["applied", "Accept the edit"]],
  missing: [["undone", "Take it out of the history"]],
  "out-of-order": [["applied", "Mark as applied"]],
};

export function Concerns({ target, concerns, reviewPlan }: ConcernsProps) {
  const [shown, showMore] = useShowMore(concerns, AT_FIRST);
  return (
    <>
      {shown.map(({ kind, version, text, wayOut, stopsPlans }) => (
        <Notice key={text} tone={stopsPlans ? "danger" : "warning"}>
          <p className="wrap-anywhere font-medium">
            {text} {stopsPlans && "No plan can be made until this is settled."}
          </p>
          <p className="wrap-anywhere whitespace-pre-line">{wayOut}</p>
          <div className="flex flex-wrap gap-2 not-empty:mt-2">
            {reviewPlan &&
              MARKS[kind]?.map(([as, label]) => (
                <ActionButton
                  key={label}
                  aria-label={`${label}: ${version}`}
                  action={() => reviewPlan({ target, request: { origin: "mark", only: version, as } })}
                >
                  {label}…
                </ActionButton>
              ))}
          </div>
        </Notice>
      ))}
      {showMore}
    </>
  );
}
