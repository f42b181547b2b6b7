import Link from "next/link";
import type { AuditEvent } from "@/lib/audit/event";
import { paths } from "@/lib/core/links";
import { describeMoment } from "@/lib/core/words";
import { Empty } from "../ui/empty";
import { Badge, type Tone } from "../ui/tone";

const TONES: Readonly<Record<string, Tone>> = {
  "plan.approved": "good",
  "run.applied": "good",
  "drift.found": "warning",
  "plan.changes_asked": "warning",
  "run.refused": "warning",
  "run.failed": "danger",
  "run.interrupted": "danger",
  "run.overridden": "danger",
  "webhook.failed": "danger",
};

export function EventList({ events }: { events: readonly AuditEvent[] }) {
  if (events.length === 0) return <Empty title="Nothing matches">Widen the filter.</Empty>;
  return (
    <ol aria-label="Events" className="panel divide-y divide-line overflow-hidden">
      {events.map((event) => (
        <EventRow key={event.id} event={event} />
      ))}
    </ol>
  );
}

function EventRow({
  event: { at, actor, via, action, summary, target, planId, runId },
}: {
  event: AuditEvent;
}) {
  const href = runId ? paths.run(runId) : planId && paths.plan(planId);
  const loud = action === "run.overridden" ? "bg-danger-soft font-medium" : "";
  return (
    <li className={`grid gap-x-4 gap-y-0.5 px-4 py-2 md:grid-cols-[9rem_11rem_minmax(0,1fr)] ${loud}`}>
      <time dateTime={at.toISOString()} className="text-muted text-xs/5">
        {describeMoment(at)}
      </time>
      <span>
        <Badge tone={TONES[action]}>{action}</Badge>
      </span>
      <div className="wrap-anywhere">
        {actor}{" "}
        {href ? (
          <Link href={href} prefetch={false} className="link">
            {summary}
          </Link>
        ) : (
          summary
        )}
        <p className="text-muted text-xs">{[target, `by ${via}`].filter(Boolean).join(" · ")}</p>
      </div>
    </li>
  );
}
