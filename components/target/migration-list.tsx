"use client";

import type { ReactNode } from "react";
import type { MigrationRequest } from "@/lib/plans/plan";
import { labelOf, type MigrationName } from "@/lib/sources/migration";
import type { ReviewPlan } from "../plan/review-plan";
import { ActionButton } from "../ui/action-button";
import { useShowMore } from "../ui/show-more";
import { Badge } from "../ui/tone";

export interface MigrationRow extends MigrationName {
  readonly state: "pending" | "applied" | "edited" | "missing";
  /** The plan that goes as far as this migration. */
  readonly request: MigrationRequest;
}

interface MigrationListProps {
  readonly target: string;
  readonly rows: readonly MigrationRow[];
  /** Absent for someone who may not make plans. */
  readonly reviewPlan?: ReviewPlan;
  /** Said when there are no rows. */
  readonly children: ReactNode;
}

const AT_FIRST = 15;

export function MigrationList({ target, rows, reviewPlan, children }: MigrationListProps) {
  const [shown, showMore] = useShowMore(rows, AT_FIRST);
  if (rows.length === 0) return <p className="panel px-4 py-3 text-muted">{children}</p>;
  return (
    <div className="panel">
      <ul className="divide-y divide-line">
        {shown.map(({ state, request, ...migration }) => {
          const label = labelFor(request);
          return (
            <li
              key={migration.version}
              className="flex min-h-10 flex-wrap items-center gap-x-3 py-1 pr-2 pl-4"
            >
              <span className="font-mono text-muted text-xs">{migration.version}</span>
              <span className="wrap-anywhere">{migration.name}</span>
              {state === "edited" && <Badge tone="danger">edited</Badge>}
              {state === "missing" && <Badge tone="warning">no file</Badge>}
              <span className="ml-auto">
                {reviewPlan && state !== "missing" && (
                  <ActionButton
                    look="quiet"
                    aria-label={`${label}: ${labelOf(migration)}`}
                    action={() => reviewPlan({ target, request })}
                  >
                    {label}
                  </ActionButton>
                )}
              </span>
            </li>
          );
        })}
      </ul>
      {showMore}
    </div>
  );
}

function labelFor(request: MigrationRequest): string {
  if (request.origin !== "rollback") return "Review up to here";
  return request.steps === 1 ? "Review undoing this" : `Review undoing these ${request.steps}`;
}
