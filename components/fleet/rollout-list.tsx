import Link from "next/link";
import { paths } from "@/lib/core/links";
import { describeMoment, listOf } from "@/lib/core/words";
import type { Rollout } from "@/lib/rollouts/stored-rollout";
import { Badge, type Tone } from "../ui/tone";

const TONES: Readonly<Record<Rollout["status"], Tone>> = {
  running: "accent",
  applied: "good",
  stopped: "danger",
};

export function RolloutStatus({ status }: Pick<Rollout, "status">) {
  return <Badge tone={TONES[status]}>{status}</Badge>;
}

export function RolloutList({ rollouts }: { rollouts: readonly Rollout[] }) {
  return (
    <ul className="panel divide-y divide-line">
      {rollouts.map(({ id, planIds, status, startedAt }) => (
        <li key={id} className="flex flex-wrap items-center gap-x-3 gap-y-1 px-4 py-2.5">
          <Link href={paths.rollout(id)} prefetch={false} className="link">
            Rollout {id} of plan {listOf(planIds.map(String))}
          </Link>
          <RolloutStatus status={status} />
          <span className="ml-auto text-muted text-xs">{describeMoment(startedAt)}</span>
        </li>
      ))}
    </ul>
  );
}
