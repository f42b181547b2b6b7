import type { Context } from "@/lib/auth/context";
import { may } from "@/lib/auth/permissions";
import type { Problem } from "@/lib/core/errors";
import { openingOf } from "@/lib/core/excerpt";
import { groupBy } from "@/lib/core/group-by";
import { type Page, pageOf } from "@/lib/core/page";
import type { Plan } from "@/lib/plans/plan";
import { getPlan } from "@/lib/plans/stored-plan";
import type { Verification } from "@/lib/plans/verify";
import { type Position, START } from "@/lib/rehearsal/executor";
import { labelOf } from "@/lib/sources/migration";
import type { Step } from "@/lib/sources/step";
import { describeAftermath, STILL_BUSY } from "./describe-aftermath";
import { awaitsExamination } from "./examine-run";
import type { JournalEntry } from "./journal";
import type { Live } from "./run";
import { getRun, type RunEntry, readJournal } from "./stored-run";

export interface StatementProgress {
  /** From one, through the whole run. */
  readonly number: number;
  readonly migration: string;
  /** From one, within its migration. */
  readonly position: number;
  readonly opening: string;
  /** `earlier` is for one before the point that this run was resumed from. */
  readonly state: JournalEntry["state"] | "waiting" | "earlier";
  /** So far, for one that is still running. */
  readonly milliseconds?: number;
}

/** A run at this moment, as plain JSON. */
export interface RunProgress
  extends Pick<
    RunEntry,
    | "id"
    | "planId"
    | "target"
    | "title"
    | "status"
    | "accepted"
    | "operator"
    | "override"
    | "notes"
    | "cancelledBy"
    | "resolution"
  > {
  readonly problem?: Problem;
  readonly startedAt: string;
  readonly milliseconds?: number;
  readonly done: number;
  readonly statements: Page<StatementProgress>;
  readonly live?: Live;
  readonly verification?: Verification;
  /** The run that this one goes on from. */
  readonly resumes?: number;
  readonly standing?: RunStanding;
  readonly mayOperate: boolean;
  readonly mayOverride: boolean;
}

/** Where a run that stopped has left its target. */
export interface RunStanding {
  readonly isKnown: boolean;
  readonly sentences: readonly string[];
  /** Something is half done or unknown, and waits for a person. */
  readonly isUnsettled: boolean;
  /** Where it can go on. Without a statement, someone must choose one. */
  readonly next?: { readonly migration: string; readonly statement?: number };
}

const PAGE_SIZE = 100;

/** Without a page number, it follows the statement that was begun last. */
export async function watchRun(context: Context, id: number, page?: number): Promise<RunProgress> {
  const run = await getRun(context, id);
  const {
    planId,
    target,
    title,
    status,
    accepted,
    operator,
    override,
    notes,
    cancelledBy,
    resolution,
    startedAt,
  } = run;
  const [{ plan }, journal] = await Promise.all([getPlan(context, planId), readJournal(context, id)]);
  const { steps } = plan.forward;
  const entries = status === "interrupted" && !run.aftermath ? afterInterruption(steps, journal) : journal;
  const statements = progressOf(steps, entries, run.resumption?.from ?? START);
  const end = status === "running" ? new Date() : run.endedAt;
  const following = Math.ceil((statements.findLastIndex(({ state }) => state !== "waiting") + 1) / PAGE_SIZE);
  return {
    ...{ id, planId, target, title, status, accepted, operator, override, notes, cancelledBy, resolution },
    problem: run.problem ?? undefined,
    startedAt: startedAt.toISOString(),
    milliseconds: end ? end.getTime() - startedAt.getTime() : undefined,
    done: entries.filter(({ state }) => state === "done").length,
    statements: pageOf(statements, page ?? following, PAGE_SIZE),
    live: run.live ?? undefined,
    verification: run.verification ?? undefined,
    resumes: run.resumption?.runId,
    standing: standingOf(run, plan),
    mayOverride: may(context.actor, "override", target),
    mayOperate: may(context.actor, "apply", target),
  };
}

function standingOf(run: RunEntry, plan: Plan): RunStanding | undefined {
  const { aftermath, isUnsettled, resolution } = run;
  if (awaitsExamination(run)) return { isKnown: false, sentences: [STILL_BUSY], isUnsettled };
  if (!aftermath) return undefined;
  const { next, unknown } = aftermath;
  const step = next && !resolution ? plan.forward.steps[next.step] : undefined;
  return {
    isKnown: true,
    sentences: describeAftermath(plan, aftermath),
    isUnsettled,
    next: next &&
      step && { migration: labelOf(step), statement: unknown.length > 0 ? undefined : next.statement + 1 },
  };
}

/** Until the target has been examined. The last step's transaction, if it had one, went with the session. */
function afterInterruption(steps: readonly Step[], journal: readonly JournalEntry[]): JournalEntry[] {
  const last = journal.at(-1);
  const step = last && steps[last.step];
  const isAtEnd = step?.code !== undefined || (last && last.statement + 1 === step?.statements.length);
  const mayHaveCommitted = last?.state === "done" && isAtEnd;
  return journal.map((entry) => {
    if (entry.state === "running") return { ...entry, state: "unknown" };
    if (entry.step !== last?.step || !step?.transaction) return entry;
    return { ...entry, state: mayHaveCommitted ? "unknown" : "undone" };
  });
}

/** A step that is code has the statements that it has sent so far, in full, since no plan holds them. */
function progressOf(
  steps: readonly Step[],
  journal: readonly JournalEntry[],
  from: Position,
): StatementProgress[] {
  const byStep = groupBy(journal, ({ step }) => [String(step)]);
  const listed = steps.flatMap((step, index) => {
    const entries = new Map(byStep.get(String(index))?.map((entry) => [entry.statement, entry]));
    const sent =
      entries.size > 0 ? [...entries.values()].map(({ sql }) => sql ?? "") : [`-- Runs ${step.file}`];
    const openings = step.code ? sent : step.statements.map(({ sql }) => openingOf(sql));
    return openings.map((opening, at) => {
      const entry = entries.get(at);
      const isEarlier = index < from.step || (index === from.step && at < from.statement);
      const soFar = entry?.state === "running" ? Date.now() - entry.startedAt.getTime() : undefined;
      const state = entry?.state ?? (isEarlier ? "earlier" : "waiting");
      return {
        migration: labelOf(step),
        position: at + 1,
        opening,
        state,
        milliseconds: entry?.milliseconds ?? soFar,
      } as const;
    });
  });
  return listed.map((statement, index) => ({ number: index + 1, ...statement }));
}
