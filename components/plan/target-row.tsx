import Link from "next/link";
import type { ChangeSummary } from "@/lib/compare/change-summary";
import { messageOf } from "@/lib/core/errors";
import { paths } from "@/lib/core/links";
import type { Freshness } from "@/lib/plans/staleness";
import { ChangeCard, type SideNames } from "../compare/change-card";
import { useShowMore } from "../ui/show-more";
import type { Tone } from "../ui/tone";
import type { Review } from "./review";
import { VerdictRow } from "./verdict-row";

interface TargetRowProps {
  readonly review: Review;
  readonly freshness?: Freshness;
  readonly error: Error | null;
}

const AT_FIRST = 5;

/** Whether the plan still fits its target, and if not, what has moved. */
export function TargetRow({ review, freshness, error }: TargetRowProps) {
  const { lastRun, outside } = review;
  const { tone, text } = describe({ review, freshness, error });
  return (
    <VerdictRow tone={tone} label="Target">
      {text}{" "}
      {lastRun && (
        <Link href={paths.run(lastRun.id)} className="link">
          Run {lastRun.id}: {lastRun.status}
        </Link>
      )}
      {review.rolloutId && (
        <Link href={paths.rollout(review.rolloutId)} className="link">
          Rollout {review.rolloutId}
        </Link>
      )}
      {outside && <Changes changes={outside.differences} sides={["As rehearsed", "As found"]} />}
      {freshness?.state === "stale" && (
        <Changes changes={freshness.changes} sides={["When it was planned", "Now"]} />
      )}
    </VerdictRow>
  );
}

function describe({ review: { target, outside }, freshness, error }: TargetRowProps): {
  tone?: Tone;
  text: string;
} {
  if (outside?.verified)
    return {
      tone: "good",
      text: `Applied outside Signalbox, and verified: ${target} had the rehearsed schema.`,
    };
  if (outside)
    return { tone: "warning", text: `Applied outside Signalbox, but not verified: ${outside.doubt}.` };
  if (error) return { tone: "danger", text: messageOf(error) };
  switch (freshness?.state) {
    case undefined:
      return { text: "Checking that the plan still fits…" };
    case "fresh":
      return { tone: "good", text: `${target} and the files are as they were when the plan was made.` };
    case "done":
      return { tone: "accent", text: `Done. ${target} is where this plan leads.` };
    case "stale":
      return { tone: "danger", text: `Stale. It no longer fits ${target}: ${freshness.reason}.` };
  }
}

function Changes({ changes, sides }: { changes: readonly ChangeSummary[]; sides: SideNames }) {
  const [shown, showMore] = useShowMore(changes, AT_FIRST);
  return (
    <div className="flex flex-col gap-2 not-empty:mt-2">
      {shown.map((change) => (
        <ChangeCard key={change.id} change={change} sides={sides} />
      ))}
      {showMore}
    </div>
  );
}
