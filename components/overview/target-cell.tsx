"use client";

import Link from "next/link";
import { paths } from "@/lib/core/links";
import { countOf } from "@/lib/core/words";
import type { StatusSummary } from "@/lib/targets/status-summary";
import { DriftBadge } from "../drift/drift-badge";
import type { ReviewPlan } from "../plan/review-plan";
import { ActionButton } from "../ui/action-button";
import { Spinner } from "../ui/loading";
import { Badge, type Tone, ToneIcon } from "../ui/tone";
import { useStatus } from "./use-statuses";

interface TargetCellProps {
  readonly target: string;
  readonly environment: string;
  /** Absent for someone who may not make plans here. */
  readonly reviewPlan?: ReviewPlan;
}

export function TargetCell({ target, environment, reviewPlan }: TargetCellProps) {
  const status = useStatus(target);
  const counts = status && "pending" in status ? status : undefined;
  const { tone, headline, detail } = describe(status);
  return (
    <div data-target={target} className="flex min-h-10 items-start justify-between gap-2">
      <div className="min-w-0">
        <p className="text-muted text-xs md:hidden">{environment}</p>
        <Link
          href={counts?.tenants ? paths.fleet(target) : paths.target(target)}
          prefetch={false}
          className="flex min-h-6 gap-1.5 font-medium hover:underline"
        >
          {tone ? <ToneIcon tone={tone} /> : <Spinner />}
          <span className="sr-only">{target}: </span>
          {headline}
        </Link>
        <p className={`text-muted text-xs ${counts ? "truncate font-mono" : "wrap-anywhere"}`}>{detail}</p>
        <p className="flex flex-wrap items-center gap-1 not-empty:mt-1.5">
          {counts && !counts.tenants && <DriftBadge target={target} />}
          {counts?.tenants && counts.tenants.unreadable > 0 && (
            <Badge tone="danger">{counts.tenants.unreadable} unreadable</Badge>
          )}
          {counts && counts.edited > 0 && <Badge tone="danger">{counts.edited} edited</Badge>}
          {counts && counts.missing > 0 && <Badge tone="warning">{counts.missing} with no file</Badge>}
          {counts && counts.others > 0 && <Badge tone="warning">{counts.others} to look at</Badge>}
        </p>
      </div>
      {reviewPlan && counts && !counts.tenants && counts.pending > 0 && (
        <ActionButton
          aria-label={`Review ${target}`}
          action={() => reviewPlan({ target, request: { origin: "migrations" } })}
        >
          Review
        </ActionButton>
      )}
    </div>
  );
}

const UNREACHABLE = ["unreachable", "sign_in_refused", "no_such_database"];

function describe(status: StatusSummary | undefined): { tone?: Tone; headline: string; detail?: string } {
  if (!status) return { headline: "Asking…" };
  if ("problem" in status) {
    const { code, message } = status.problem;
    return {
      tone: "danger",
      headline: UNREACHABLE.includes(code) ? "Unreachable" : "Unavailable",
      detail: message,
    };
  }
  if (!status.hasMigrations) return { tone: "neutral", headline: "Only inspected" };
  const detail = status.newest ? `at ${status.newest}` : "nothing applied";
  if (status.failed > 0) return { tone: "danger", headline: "A migration has failed", detail };
  const { total = 0, behind } = status.tenants ?? {};
  if (behind) return { tone: "accent", headline: `${behind} of ${countOf(total, "tenant")} behind`, detail };
  if (status.pending > 0) return { tone: "accent", headline: `${status.pending} pending`, detail };
  return {
    tone: "good",
    headline: total > 0 ? `${countOf(total, "tenant")}, up to date` : "Up to date",
    detail,
  };
}
