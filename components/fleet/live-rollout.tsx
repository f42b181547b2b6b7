"use client";

import { useQuery } from "@tanstack/react-query";
import Link from "next/link";
import { type Outcome, toProblem } from "@/lib/core/errors";
import { paths } from "@/lib/core/links";
import { countOf, describeMoment } from "@/lib/core/words";
import type { RolloutProgress, TenantProgress } from "@/lib/rollouts/watch-rollout";
import { RunStatus } from "../run/run-status";
import { fetchValue } from "../shell/fetch-value";
import { TitleOnTarget } from "../target/title-on-target";
import { ActionButton, type PathAction } from "../ui/action-button";
import { FormDialog } from "../ui/form-dialog";
import { PageHeading } from "../ui/headings";
import { ProgressBar } from "../ui/loading";
import { ProblemBox } from "../ui/problem-box";
import { useShowMore } from "../ui/show-more";
import { Notice } from "../ui/tone";
import { RolloutStatus } from "./rollout-list";

const POLL_MS = 1000;

interface LiveRolloutProps {
  readonly initial: RolloutProgress;
  readonly resume: PathAction;
  stop(): Promise<Outcome<void>>;
}

export function LiveRollout({ initial, stop, resume }: LiveRolloutProps) {
  const { data: rollout, error } = useQuery({
    queryKey: ["rollout", initial.id],
    queryFn: ({ signal }) => fetchValue<RolloutProgress>(`/api/rollouts/${initial.id}`, signal),
    initialData: initial,
    refetchInterval: ({ state }) => state.data?.status === "running" && POLL_MS,
  });
  const { id, target, planIds, status, problem, applied, total, cancelledBy, mayOperate } = rollout;
  return (
    <>
      <PageHeading title={<TitleOnTarget title={`Rollout ${id}`} target={target} />}>
        <span role="status">
          <RolloutStatus status={status} />
        </span>
        {planIds.map((planId) => (
          <Link key={planId} href={paths.plan(planId)} prefetch={false} className="link">
            Plan {planId}
          </Link>
        ))}
        <span>by {rollout.operator}</span>
        <span>{describeMoment(rollout.startedAt)}</span>
      </PageHeading>
      {rollout.override && (
        <Notice tone="danger">This rollout overrode the policy. Reason: {rollout.override}</Notice>
      )}
      {error && <ProblemBox problem={toProblem(error)} />}
      {problem && <ProblemBox problem={problem} />}
      <ProgressBar label="Tenants done" done={applied} total={total} />
      <div className="flex flex-wrap items-center justify-between gap-2">
        <p>
          {applied} of {countOf(total, "tenant")} done.{" "}
          {status === "running" && cancelledBy && `${cancelledBy} has stopped it.`}
        </p>
        {mayOperate && status === "stopped" && (
          <ActionButton look="primary" action={resume}>
            Resume
          </ActionButton>
        )}
        {mayOperate && status === "running" && !cancelledBy && (
          <FormDialog
            opener={{ children: "Stop…" }}
            title={`Stop rollout ${id}?`}
            description="The runs that are under way go on to their end. It can be resumed."
            submitLabel="Stop"
            look="danger"
            action={() => stop()}
          />
        )}
      </div>
      {rollout.notable.length > 0 && <Tenants tenants={rollout.notable} />}
    </>
  );
}

function Tenants({ tenants }: { tenants: readonly TenantProgress[] }) {
  const [shown, showMore] = useShowMore(tenants, 50);
  return (
    <div className="panel">
      <ul aria-label="Tenants that are running or in trouble" className="divide-y divide-line">
        {shown.map(({ tenant, runId, status, remark }) => (
          <li key={tenant} className="wrap-anywhere flex flex-wrap items-center gap-x-3 gap-y-1 px-4 py-2.5">
            <Link href={paths.run(runId)} prefetch={false} className="link">
              {tenant}
            </Link>
            <RunStatus status={status} />
            <span className="min-w-0 text-muted">{remark}</span>
          </li>
        ))}
      </ul>
      {showMore}
    </div>
  );
}
