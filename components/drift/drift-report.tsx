"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { type Outcome, toProblem } from "@/lib/core/errors";
import { paths } from "@/lib/core/links";
import { describeMoment } from "@/lib/core/words";
import { type Drift, describeDrift } from "@/lib/drift/drift";
import type { DriftCheck } from "@/lib/drift/stored-check";
import { ChangeBrowser } from "../compare/change-browser";
import { SaveText } from "../compare/save-text";
import { ComparisonLimits } from "../schema/comparison-limits";
import { actionValue, fetchValue } from "../shell/fetch-value";
import { Button } from "../ui/button";
import { Empty } from "../ui/empty";
import { FormDialog } from "../ui/form-dialog";
import { Section } from "../ui/headings";
import { Loading } from "../ui/loading";
import { ProblemBox } from "../ui/problem-box";
import { Notice } from "../ui/tone";

interface DriftReportProps {
  readonly target: string;
  /** Each is absent for someone whose role does not allow it. */
  check?(): Promise<Outcome<void>>;
  accept?(shown?: string): Promise<Outcome<void>>;
}

const WHILE_CHECKING_MS = 500;
const OTHERWISE_MS = 10_000;

export function DriftReport({ target, check, accept }: DriftReportProps) {
  const { data, error, refetch } = useQuery({
    queryKey: ["drift", target],
    queryFn: ({ signal }) => fetchValue<DriftCheck>(`/api${paths.drift(target)}`, signal),
    refetchInterval: ({ state }) => (state.data?.isChecking ? WHILE_CHECKING_MS : OTHERWISE_MS),
    gcTime: 0,
  });
  const checking = useMutation({
    mutationFn: (start: () => Promise<Outcome<void>>) => actionValue(start()),
    onSuccess: () => refetch(),
  });
  if (error) return <ProblemBox problem={toProblem(error)} />;
  if (!data) return <Loading>Loading</Loading>;

  const { drift, problem, checkedAt } = data;
  const isChecking = data.isChecking || checking.isPending;
  const canAccept = problem?.code === "drift_unknown" || Boolean(drift?.changes.length);
  return (
    <>
      <div className="flex flex-wrap items-center gap-2">
        <p role="status" className="mr-auto text-muted">
          {isChecking ? "Checking…" : checkedAt && `Checked on ${describeMoment(checkedAt)}`}
        </p>
        {accept && canAccept && (
          <FormDialog
            // A newer check closes the dialog, since nobody has looked at that one.
            key={drift?.fingerprint}
            opener={{ children: "Accept as the baseline…", disabled: isChecking }}
            title="Accept as the baseline"
            description={`The schema of ${target} as it stands will count as right, and only later changes as drift. Nothing in the database is changed.`}
            submitLabel="Accept"
            action={() => accept(drift?.fingerprint)}
            onDone={() => refetch()}
          />
        )}
        {check && (
          <Button look="primary" busy={isChecking} onClick={() => checking.mutate(check)}>
            Check now
          </Button>
        )}
      </div>
      {checking.error && <ProblemBox problem={toProblem(checking.error)} />}
      {problem && <ProblemBox problem={problem} />}
      {drift && <Findings drift={drift} />}
      {!checkedAt && (
        <Empty title="Not checked yet">
          A check replays the applied migrations on a throwaway database, and compares the target with that.
        </Empty>
      )}
    </>
  );
}

function Findings({ drift }: { drift: Drift }) {
  const { target, changes, sql, notes, notCompared } = drift;
  return (
    <>
      <Notice tone={changes.length > 0 ? "warning" : "good"}>{describeDrift(drift)}</Notice>
      <ComparisonLimits notes={notes} notCompared={notCompared} />
      {changes.length > 0 && (
        <Section title="What has drifted" actions={<SaveText fileName="undo-drift.sql" text={sql} />}>
          <ChangeBrowser changes={changes} sides={["Expected", target]} />
        </Section>
      )}
    </>
  );
}
