"use client";

import { useQuery } from "@tanstack/react-query";
import Link from "next/link";
import { toProblem } from "@/lib/core/errors";
import { paths } from "@/lib/core/links";
import { countOf, describeDuration, describeMoment, listOf } from "@/lib/core/words";
import type { RunProgress } from "@/lib/runs/watch-run";
import { fetchValue } from "../shell/fetch-value";
import { TitleOnTarget } from "../target/title-on-target";
import { PageHeading } from "../ui/headings";
import { ProgressBar } from "../ui/loading";
import { Pager } from "../ui/pager";
import { ProblemBox } from "../ui/problem-box";
import { Notice } from "../ui/tone";
import { RunStatus } from "./run-status";
import { StatementList } from "./statement-list";

const POLL_MS = 500;

export function LiveRun({ initial, page }: { initial: RunProgress; page?: number }) {
  const { data: run, error } = useQuery({
    queryKey: ["run", initial.id, page],
    queryFn: ({ signal }) => fetchValue<RunProgress>(`/api/runs/${initial.id}?page=${page ?? ""}`, signal),
    initialData: initial,
    refetchInterval: ({ state }) => state.data?.status === "running" && POLL_MS,
  });
  const { id, planId, title, target, status, problem, accepted, done, statements, milliseconds } = run;
  return (
    <>
      <PageHeading title={<TitleOnTarget title={title} target={target} />}>
        <span role="status">
          <RunStatus status={status} />
        </span>
        <span>
          Run {id} of{" "}
          <Link href={paths.plan(planId)} prefetch={false} className="link">
            plan {planId}
          </Link>
        </span>
        <span>by {run.operator}</span>
        <span>{describeMoment(run.startedAt)}</span>
        {milliseconds !== undefined && <span>{describeDuration(milliseconds)}</span>}
        {accepted.length > 0 && <span>Accepted: {listOf(accepted, 10)}</span>}
      </PageHeading>
      {run.override && <Notice tone="danger">This run overrode the policy. Reason: {run.override}</Notice>}
      {error && <ProblemBox problem={toProblem(error)} />}
      {problem && <ProblemBox problem={problem} />}
      {status === "applied" && (
        <Notice tone="good">
          Done. {countOf(done, "statement")} ran on {target}.
        </Notice>
      )}
      {status === "running" && (
        <div className="flex flex-col gap-2">
          <ProgressBar label="Statements run" done={done} total={statements.total} />
          <p className="text-muted">
            {done} of {countOf(statements.total, "statement")} done. The run goes on if you close this page.
          </p>
        </div>
      )}
      <StatementList statements={statements.items} isRunning={status === "running"} />
      <Pager page={statements} hrefOf={(number) => `?page=${number}`} />
    </>
  );
}
