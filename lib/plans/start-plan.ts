import { eq } from "drizzle-orm";
import { findTarget } from "@/lib/config/find-target";
import { toProblem } from "@/lib/core/errors";
import type { Progress, ReportProgress } from "@/lib/core/progress";
import type { Selection } from "@/lib/rehearsal/compose";
import { type Context, insertedRow } from "@/lib/store/context";
import { plans } from "@/lib/store/tables";
import { type Survey, surveyTarget } from "@/lib/targets/survey";
import { basisOf } from "./basis";
import { draftPlan } from "./draft-plan";
import { findTwin } from "./find-twin";
import type { PlanRequest } from "./plan";
import { describeScript } from "./plan-words";
import { selectChanges } from "./select-changes";
import { selectMigrations } from "./select-migrations";

export interface PlanInput {
  readonly target: string;
  readonly request: PlanRequest;
  /** Rehearse even if a stored plan has the same basis. */
  readonly afresh?: boolean;
  readonly report?: ReportProgress;
}

export interface StartedPlan {
  readonly id: number;
  /** Settles when this call's rehearsal has ended. The store then has its outcome, good or bad. */
  readonly ended: Promise<void>;
}

const PROGRESS_EVERY_MS = 250;

/** Undefined when there is nothing to do. A plan that is already under review is taken rather than a twin. */
export async function startPlan(context: Context, input: PlanInput): Promise<StartedPlan | undefined> {
  const { project, store } = context;
  const survey = await surveyTarget(project, findTarget(project, input.target));
  const { request } = input;
  const selection =
    request.origin === "diff"
      ? await selectChanges(project, survey, request)
      : selectMigrations(survey, request);
  const steps = selection.generated?.forward ?? selection.migrations;
  if (steps.length === 0) return undefined;

  const basis = basisOf(survey, selection);
  const twin = input.afresh ? undefined : await findTwin(context, survey.target, basis);
  if (twin) return { id: twin, ended: Promise.resolve() };

  const title = describeScript({ direction: selection.direction, steps });
  const row = { target: input.target, title, request, basis, worker: store.presence.key };
  const { id } = insertedRow(
    await store.db
      .insert(plans)
      .values({ ...row, status: "rehearsing" })
      .returning({ id: plans.id }),
  );
  return { id, ended: rehearseInto(context, id, { survey, selection, report: input.report }) };
}

async function rehearseInto(
  { project, store }: Context,
  id: number,
  { survey, selection, report }: { survey: Survey; selection: Selection; report?: ReportProgress },
): Promise<void> {
  const update = (values: Partial<typeof plans.$inferInsert>) =>
    store.db.update(plans).set(values).where(eq(plans.id, id));
  let last = { stage: "", at: 0 };
  const publish = (progress: Progress) => {
    report?.(progress);
    if (progress.stage === last.stage && performance.now() - last.at < PROGRESS_EVERY_MS) return;
    last = { stage: progress.stage, at: performance.now() };
    // Progress is a courtesy. If the store is away, saving the outcome will say so.
    update({ progress }).catch(() => {});
  };
  try {
    const plan = await draftPlan(project, survey, selection, publish);
    await update({ status: "ready", digest: plan.digest, content: plan });
  } catch (error) {
    await update({ status: "failed", problem: toProblem(error) });
  }
}
