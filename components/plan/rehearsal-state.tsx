"use client";

import { useQuery } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { useEffect } from "react";
import { type Problem, toProblem } from "@/lib/core/errors";
import { paths } from "@/lib/core/links";
import type { PlanEntry } from "@/lib/plans/stored-plan";
import { fetchValue } from "../shell/fetch-value";
import { ActionButton, type PathAction } from "../ui/action-button";
import { LinkButton } from "../ui/button";
import { ProgressBar, Spinner } from "../ui/loading";
import { ProblemBox } from "../ui/problem-box";

const POLL_MS = 400;

export function LiveRehearsal({ planId }: { planId: number }) {
  const router = useRouter();
  const { data, error } = useQuery({
    queryKey: ["rehearsal", planId],
    queryFn: ({ signal }) =>
      fetchValue<Pick<PlanEntry, "status" | "progress">>(`/api/plans/${planId}`, signal),
    refetchInterval: POLL_MS,
  });
  const hasEnded = data !== undefined && data.status !== "rehearsing";
  useEffect(() => {
    if (hasEnded) router.refresh();
  }, [hasEnded, router]);

  if (error) return <ProblemBox problem={toProblem(error)} />;
  const { stage = "Starting", detail, done = 0, total } = data?.progress ?? {};
  return (
    <div className="panel flex flex-col gap-3 p-5">
      <p className="flex items-center gap-2 font-medium">
        <Spinner />
        <span role="status">{stage}</span>
        {total && (
          <span className="truncate font-normal text-muted">
            {done + 1} of {total}: {detail}
          </span>
        )}
      </p>
      <ProgressBar label={stage} done={done} total={total ?? 1} />
      <p className="text-muted">
        The plan is running on a throwaway copy of the schema, and the target is not changed. You can leave
        this page and come back.
      </p>
    </div>
  );
}

interface FailedRehearsalProps {
  readonly problem: Problem;
  readonly target: string;
  readonly planAgain?: PathAction;
}

export function FailedRehearsal({ problem, target, planAgain }: FailedRehearsalProps) {
  return (
    <>
      <ProblemBox problem={problem} />
      <div className="flex flex-wrap gap-2">
        {planAgain && (
          <ActionButton look="primary" action={planAgain}>
            Rehearse again
          </ActionButton>
        )}
        <LinkButton href={paths.target(target)} prefetch={false}>
          Choose fewer migrations
        </LinkButton>
      </div>
    </>
  );
}
