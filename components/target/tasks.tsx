"use client";

import { Download } from "lucide-react";
import type { Outcome } from "@/lib/core/errors";
import { paths } from "@/lib/core/links";
import type { TaskName } from "@/lib/tasks/task";
import type { ReviewPlan } from "../plan/review-plan";
import { ActionButton } from "../ui/action-button";
import { Choice, ChoiceList } from "../ui/choice-list";
import { Field } from "../ui/field";
import { FormDialog } from "../ui/form-dialog";
import { Section } from "../ui/headings";
import { Notice } from "../ui/tone";

export interface TaskFacts {
  readonly target: string;
  /** Absent while the database does not exist. */
  readonly version?: string;
  readonly isProtected: boolean;
  readonly isForTests: boolean;
  readonly seeds?: string;
}

interface TasksProps {
  readonly facts: TaskFacts;
  perform?(task: TaskName, typedName: string): Promise<Outcome<string[]>>;
  readonly reviewPlan?: ReviewPlan;
}

const TASKS: Readonly<Record<TaskName, { label: string; does: string }>> = {
  create: { label: "Create", does: "Creates the database, empty." },
  setup: {
    label: "Set up",
    does: "Creates the database if need be, loads its schema, migrates it and seeds it.",
  },
  truncate: { label: "Truncate", does: "Empties every table but the history." },
  reset: { label: "Reset", does: "Drops the database, and sets it up again." },
  drop: { label: "Drop", does: "Drops the database." },
};

const DESTRUCTIVE: readonly TaskName[] = ["truncate", "reset", "drop"];

export function Tasks({ facts, perform, reviewPlan }: TasksProps) {
  const { target, version, isProtected, seeds } = facts;
  const exists = version !== undefined;
  const dump = async () => ({ value: `/api${paths.target(target)}/dump` });
  return (
    <>
      <p>{exists ? `It is at version ${version}.` : "Its database does not exist yet."}</p>
      <ChoiceList>
        <TaskChoice task="create" facts={facts} perform={exists ? undefined : perform} />
        <TaskChoice task="setup" facts={facts} perform={isProtected ? undefined : perform} />
        <Choice
          button={
            <ActionButton
              disabled={!exists || !seeds || !reviewPlan}
              action={async () => reviewPlan?.({ target, request: { origin: "seeds" } }) ?? { value: "" }}
            >
              Review the seeds
            </ActionButton>
          }
        >
          {seeds ? `Makes a plan of ${seeds}.` : "No seeds are configured."}
        </Choice>
        <Choice
          button={
            <ActionButton disabled={!exists} action={dump} downloads>
              <Download aria-hidden className="size-4" />
              Dump
            </ActionButton>
          }
        >
          The schema and the history, as SQL.
        </Choice>
      </ChoiceList>
      <Section title="Tasks that destroy data">
        {isProtected ? (
          <Notice tone="neutral">This target changes only through an approved plan, so it has none.</Notice>
        ) : (
          <ChoiceList>
            {DESTRUCTIVE.map((task) => (
              <TaskChoice key={task} task={task} facts={facts} perform={exists ? perform : undefined} />
            ))}
          </ChoiceList>
        )}
      </Section>
    </>
  );
}

/** It stays on the page when it cannot be used, so that its dialog outlives the task. */
function TaskChoice({ task, facts, perform }: Omit<TasksProps, "reviewPlan"> & { task: TaskName }) {
  const { target, version, isForTests } = facts;
  const rebuilds = task === "setup" && isForTests;
  const { label, does } = rebuilds
    ? { ...TASKS.setup, does: "Builds the database anew, with its schema and no rows." }
    : TASKS[task];
  const destroys = DESTRUCTIVE.includes(task) || (rebuilds && version !== undefined);
  const dialog = (
    <FormDialog
      opener={{ children: `${label}…`, disabled: !perform }}
      title={`${label} ${target}?`}
      description={destroys ? `${does} This cannot be undone.` : does}
      submitLabel={label}
      look={destroys ? "danger" : "primary"}
      action={async (filled) => perform?.(task, filled.text("name")) ?? { value: [] }}
      result={(lines) => (
        <div role="status">
          <Notice tone="good">
            {lines.map((line) => (
              <p key={line}>{line}</p>
            ))}
          </Notice>
        </div>
      )}
    >
      {destroys && <Field label={`Type ${target} to go ahead`} name="name" required autoComplete="off" />}
    </FormDialog>
  );
  return <Choice button={dialog}>{does}</Choice>;
}
