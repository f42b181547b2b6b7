import type { Context } from "@/lib/auth/context";
import type { Problem } from "@/lib/core/errors";
import { openingOf } from "@/lib/core/excerpt";
import { type Page, pageOf } from "@/lib/core/page";
import { getPlan } from "@/lib/plans/stored-plan";
import { groupBy } from "@/lib/schema/graph";
import { labelOf } from "@/lib/sources/migration";
import type { Step } from "@/lib/sources/step";
import { getRun, type JournalEntry, type RunEntry, readJournal } from "./stored-run";

export interface StatementProgress {
  /** From one, through the whole run. */
  readonly number: number;
  readonly migration: string;
  readonly opening: string;
  readonly state: JournalEntry["state"] | "waiting";
  /** So far, for one that is still running. */
  readonly milliseconds?: number;
}

/** A run at this moment, as plain JSON. */
export interface RunProgress
  extends Pick<
    RunEntry,
    "id" | "planId" | "target" | "title" | "status" | "accepted" | "operator" | "override"
  > {
  readonly problem?: Problem;
  readonly startedAt: string;
  readonly milliseconds?: number;
  readonly done: number;
  readonly statements: Page<StatementProgress>;
}

const PAGE_SIZE = 100;

/** Without a page number, it follows the statement that was begun last. */
export async function watchRun(context: Context, id: number, page?: number): Promise<RunProgress> {
  const { problem, startedAt, endedAt, ...run } = await getRun(context, id);
  const { planId, status } = run;
  const [{ plan }, journal] = await Promise.all([getPlan(context, planId), readJournal(context, id)]);
  const entries = status === "interrupted" ? afterInterruption(plan.forward.steps, journal) : journal;
  const end = status === "running" ? new Date() : endedAt;
  const following = Math.ceil(journal.length / PAGE_SIZE);
  return {
    ...run,
    problem: problem ?? undefined,
    startedAt: startedAt.toISOString(),
    milliseconds: end ? end.getTime() - startedAt.getTime() : undefined,
    done: entries.filter(({ state }) => state === "done").length,
    statements: pageOf(progressOf(plan.forward.steps, entries), page ?? following, PAGE_SIZE),
  };
}

/** Nobody was left to note what became of the last step. Its transaction, if it had one, went with the session. */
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
function progressOf(steps: readonly Step[], journal: readonly JournalEntry[]): StatementProgress[] {
  const byStep = groupBy(journal, ({ step }) => [String(step)]);
  const listed = steps.flatMap((step, index) => {
    const entries = byStep.get(String(index)) ?? [];
    const sent = entries.length > 0 ? entries.map(({ sql }) => sql ?? "") : [`-- Runs ${step.file}`];
    const openings = step.code ? sent : step.statements.map(({ sql }) => openingOf(sql));
    return openings.map((opening, position) => ({ step, opening, entry: entries[position] }));
  });
  return listed.map(({ step, opening, entry }, index) => {
    const soFar = entry?.state === "running" ? Date.now() - entry.startedAt.getTime() : undefined;
    return {
      number: index + 1,
      migration: labelOf(step),
      opening,
      state: entry?.state ?? "waiting",
      milliseconds: entry?.milliseconds ?? soFar,
    };
  });
}
