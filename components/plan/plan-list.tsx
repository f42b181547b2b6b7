import Link from "next/link";
import { paths } from "@/lib/core/links";
import { describeMoment } from "@/lib/core/words";
import type { PlanEntry } from "@/lib/plans/stored-plan";
import { Empty } from "../ui/empty";
import { Badge } from "../ui/tone";

export function PlanList({ plans }: { plans: readonly PlanEntry[] }) {
  if (plans.length === 0) return <Empty title="No plans yet">Reviewing a migration makes one.</Empty>;
  return (
    <ul className="panel divide-y divide-line">
      {plans.map(({ id, title, status, createdAt, appliedAt, withdrawnAt, outside }) => (
        <li key={id} className="flex flex-wrap items-center gap-x-3 gap-y-1 px-4 py-2.5">
          <Link href={paths.plan(id)} prefetch={false} className="link wrap-anywhere">
            Plan {id}: {title}
          </Link>
          {status === "rehearsing" && <Badge tone="accent">rehearsing</Badge>}
          {status === "failed" && <Badge tone="danger">could not be made</Badge>}
          {withdrawnAt && <Badge>withdrawn</Badge>}
          {appliedAt && !outside && <Badge tone="good">applied</Badge>}
          {outside && (
            <Badge tone={outside.verified ? "good" : "warning"}>
              applied outside, {outside.verified ? "verified" : "not verified"}
            </Badge>
          )}
          <span className="ml-auto text-muted text-xs">{describeMoment(createdAt)}</span>
        </li>
      ))}
    </ul>
  );
}
