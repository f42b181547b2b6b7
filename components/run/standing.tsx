"use client";

import { useRouter } from "next/navigation";
import type { RunProgress, RunStanding } from "@/lib/runs/watch-run";
import { Field } from "../ui/field";
import { FormDialog } from "../ui/form-dialog";
import { Notice } from "../ui/tone";
import type { RunActions } from "./run-actions";

interface StandingProps {
  readonly run: RunProgress;
  readonly standing: RunStanding;
  readonly actions: RunActions;
  onChange(): void;
}

/** Where a run that stopped has left its target, and the ways on. */
export function Standing({
  run: { target, resolution, mayOperate, mayOverride },
  standing,
  actions,
  onChange,
}: StandingProps) {
  const { sentences, isUnsettled, next } = standing;
  return (
    <section aria-label="Where it stands" className="flex flex-col gap-2">
      <Notice tone={isUnsettled ? "warning" : "neutral"}>
        <h2 className="font-medium">What {target} showed afterwards</h2>
        {sentences.map((sentence) => (
          <p key={sentence}>{sentence}</p>
        ))}
        {resolution && <p className="mt-1 font-medium">Resolved: {resolution}</p>}
      </Notice>
      {mayOperate && next && (
        <div className="flex flex-wrap gap-2">
          <ResumeButton next={next} resume={actions.resume} mayOverride={mayOverride} />
          {isUnsettled && <MarkButtons migration={next.migration} mark={actions.mark} onDone={onChange} />}
        </div>
      )}
    </section>
  );
}

function ResumeButton({
  next,
  resume,
  mayOverride,
}: Required<Pick<RunStanding, "next">> & Pick<RunProgress, "mayOverride"> & Pick<RunActions, "resume">) {
  const router = useRouter();
  return (
    <FormDialog
      opener={{ children: "Resume…", look: "primary" }}
      title={`Resume ${next.migration}?`}
      description="A new run sends the rest of the plan. Name a statement only if you have done or undone some by hand, or have found out what was unknown."
      submitLabel="Resume"
      action={({ text }) =>
        resume({
          from: text("from") ? Number(text("from")) : undefined,
          override: text("override") || undefined,
        })
      }
      onDone={(path) => router.push(path)}
    >
      <Field
        label="The first statement to run"
        name="from"
        type="number"
        min={1}
        placeholder={next.statement?.toString()}
        required={next.statement === undefined}
      />
      {mayOverride && <Field label="To override the policy, the reason (optional)" name="override" />}
    </FormDialog>
  );
}

function MarkButtons({
  migration,
  mark,
  onDone,
}: { migration: string; onDone(): void } & Pick<RunActions, "mark">) {
  return (
    <>
      <FormDialog
        opener={{ children: "Mark as applied…" }}
        title={`Have you finished ${migration} by hand?`}
        description="Signalbox records it in the history, and runs none of its statements."
        submitLabel="Mark as applied"
        action={() => mark("applied")}
        onDone={onDone}
      />
      <FormDialog
        opener={{ children: "Mark as undone…" }}
        title={`Have you taken back all of ${migration}?`}
        description="Nothing is changed on the target. The next run may then send all its statements again."
        submitLabel="Mark as undone"
        action={() => mark("undone")}
        onDone={onDone}
      />
    </>
  );
}
