"use client";

import type { ReactNode } from "react";
import type { MigrationRequest } from "@/lib/plans/plan";
import type { Concern } from "@/lib/sources/concern";
import { labelOf } from "@/lib/sources/migration";
import type { ListedMigration } from "@/lib/targets/status";
import type { ReviewPlan } from "../plan/review-plan";
import { ActionButton } from "../ui/action-button";
import { useShowMore } from "../ui/show-more";
import { Badge, type Tone } from "../ui/tone";

export interface MigrationRow extends ListedMigration {
  readonly flag?: Concern["kind"];
  /** The plan that goes as far as this migration, if there can be one. */
  readonly request?: MigrationRequest;
}

const BADGES: Partial<Record<Concern["kind"], { tone: Tone; text: string }>> = {
  failed: { tone: "danger", text: "failed" },
  edited: { tone: "danger", text: "edited" },
  missing: { tone: "warning", text: "no file" },
  "out-of-order": { tone: "warning", text: "out of order" },
  "cannot-run": { tone: "warning", text: "only its tool runs it" },
};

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
        {shown.map(({ flag, request, ...migration }) => {
          const [label, badge] = [request && labelFor(request), flag && BADGES[flag]];
          return (
            <li
              key={migration.version}
              className="flex min-h-10 flex-wrap items-center gap-x-3 py-1 pr-2 pl-4"
            >
              <span className="wrap-anywhere font-mono text-muted text-xs">{migration.version}</span>
              <span className="wrap-anywhere">{migration.name}</span>
              {migration.isRepeatable && <Badge tone="neutral">repeatable</Badge>}
              {badge && <Badge tone={badge.tone}>{badge.text}</Badge>}
              <span className="ml-auto">
                {reviewPlan && request && (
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
