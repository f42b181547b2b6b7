"use client";

import { useQuery } from "@tanstack/react-query";
import Link from "next/link";
import { toProblem } from "@/lib/core/errors";
import { paths } from "@/lib/core/links";
import { describeDuration, describeMoment, listOf } from "@/lib/core/words";
import type { RunProgress } from "@/lib/runs/watch-run";
import { fetchValue } from "../shell/fetch-value";
import { TitleOnTarget } from "../target/title-on-target";
import { PageHeading } from "../ui/headings";
import { Pager } from "../ui/pager";
import { ProblemBox } from "../ui/problem-box";
import { Notice } from "../ui/tone";
import type { RunActions } from "./run-actions";
import { RunStatus } from "./run-status";
import { Standing } from "./standing";
import { StatementList } from "./statement-list";
import { UnderWay } from "./under-way";
import { Verified } from "./verified";

const POLL_MS = 500;
const SLOW_POLL_MS = 2000;

interface LiveRunProps {
  readonly initial: RunProgress;
  readonly page?: number;
  readonly actions: RunActions;
}

function pauseFor({ status, standing }: RunProgress): number | false {
  if (status === "running") return POLL_MS;
  return (status === "scheduled" || standing?.isKnown === false) && SLOW_POLL_MS;
}

export function LiveRun({ initial, page, actions }: LiveRunProps) {
  const {
    data: run,
    error,
    refetch,
  } = useQuery({
    queryKey: ["run", initial.id, page],
    queryFn: ({ signal }) => fetchValue<RunProgress>(`/api/runs/${initial.id}?page=${page ?? ""}`, signal),
    initialData: initial,
    refetchInterval: ({ state }) => pauseFor(state.data ?? initial),
  });
  const { id, planId, title, target, status, problem, accepted, statements, milliseconds, standing } = run;
  const isUnderWay = status === "running" || status === "scheduled";
  return (
    <>
      <PageHeading title={<TitleOnTarget title={title} target={target} />}>
        <span role="status">
          <RunStatus status={status} problem={problem} />
        </span>
        <span>
          Run {id} of{" "}
          <Link href={paths.plan(planId)} prefetch={false} className="link">
            plan {planId}
          </Link>
        </span>
        {run.resumes && (
          <Link href={paths.run(run.resumes)} prefetch={false} className="link">
            Resumes run {run.resumes}
          </Link>
        )}
        <span>by {run.operator}</span>
        <span>{describeMoment(run.startedAt)}</span>
        {milliseconds !== undefined && <span>{describeDuration(milliseconds)}</span>}
        {accepted.length > 0 && <span>Accepted: {listOf(accepted, 10)}</span>}
      </PageHeading>
      {run.override && <Notice tone="danger">This run overrode the policy. Reason: {run.override}</Notice>}
      {error && <ProblemBox problem={toProblem(error)} />}
      {problem && <ProblemBox problem={problem} />}
      {run.notes.map((note) => (
        <Notice key={note} tone="neutral">
          {note}
        </Notice>
      ))}
      {status === "applied" && <Verified run={run} />}
      {isUnderWay && <UnderWay run={run} cancel={actions.cancel} />}
      {standing && <Standing run={run} standing={standing} actions={actions} onChange={() => refetch()} />}
      {statements.number > 1 && (
        <p className="text-muted">
          This is page {statements.number} of {statements.pages}. Earlier statements are on the pages before
          it.
        </p>
      )}
      <StatementList statements={statements.items} isRunning={isUnderWay} />
      <Pager page={statements} hrefOf={(number) => `?page=${number}`} />
    </>
  );
}
