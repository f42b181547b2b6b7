import Link from "next/link";
import { paths } from "@/lib/core/links";
import { describeMoment } from "@/lib/core/words";
import type { RunEntry } from "@/lib/runs/stored-run";
import { Empty } from "../ui/empty";
import { Badge } from "../ui/tone";
import { RunStatus } from "./run-status";

export function RunList({ runs, showTarget }: { runs: readonly RunEntry[]; showTarget?: boolean }) {
  if (runs.length === 0)
    return <Empty title="No runs yet">Review a pending migration, then apply its plan.</Empty>;
  return (
    <ul className="panel divide-y divide-line">
      {runs.map(({ id, title, target, status, problem, isUnsettled, startedAt }) => (
        <li key={id} className="flex flex-wrap items-center gap-x-3 gap-y-1 px-4 py-2.5">
          <Link href={paths.run(id)} prefetch={false} className="link wrap-anywhere">
            Run {id}: {title}
            {showTarget && ` on ${target}`}
          </Link>
          <RunStatus status={status} problem={problem} />
          {isUnsettled && status !== "running" && <Badge tone="warning">unresolved</Badge>}
          <span className="ml-auto text-muted text-xs">{describeMoment(startedAt)}</span>
        </li>
      ))}
    </ul>
  );
}
