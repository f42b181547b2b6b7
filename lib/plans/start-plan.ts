import { and, eq, ne, sql } from "drizzle-orm";
import { recordAudit } from "@/lib/audit/record";
import type { Context } from "@/lib/auth/context";
import { requirePermission, requireTarget } from "@/lib/auth/permissions";
import { findFleet, findTarget } from "@/lib/config/find-target";
import { isProtected, type Target } from "@/lib/config/project";
import { type Problem, toProblem } from "@/lib/core/errors";
import type { Progress, ReportProgress } from "@/lib/core/progress";
import { insertedRow } from "@/lib/store/inserted-row";
import { plans, runs } from "@/lib/store/tables";
import { surveyTarget } from "@/lib/targets/survey";
import { basisOf } from "./basis";
import { findTwin } from "./find-twin";
import { keepSchema } from "./kept-schemas";
import type { Plan, PlanRequest } from "./plan";
import { describeScript } from "./plan-words";
import { type DraftInput, draftOrRecall } from "./recent-drafts";
import { selectChanges } from "./select-changes";
import { selectCopy } from "./select-copy";
import { stepsOf } from "./select-files";
import { type Groundwork, surveyFor } from "./survey-for";

export interface PlanInput {
  readonly target: string;
  readonly request: PlanRequest;
  /** Rehearse even if a stored plan has the same basis. */
  readonly afresh?: boolean | "unless-protected";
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
  const { store } = context;
  const { request } = input;
  const { survey, selection } = await layGroundwork(context, input);
  const target = selection.group?.fleet ?? survey.target;
  const steps = stepsOf(selection);
  if (steps.length === 0) return undefined;

  const basis = basisOf(survey, selection);
  const afresh = input.afresh === "unless-protected" ? !isProtected(target) : input.afresh;
  const twin = afresh ? undefined : await findTwin(context, { survey, selection });
  if (twin) {
    await store.db.update(plans).set({ askedAt: sql`now()` }).where(eq(plans.id, twin));
    return { id: twin, ended: Promise.resolve() };
  }
  const title = describeScript({ direction: selection.direction, steps });
  const id = await insertPlan(context, { target: target.name, title, request, basis });
  return {
    id,
    ended: rehearseInto(context, id, {
      survey,
      selection,
      afresh: input.afresh === true,
      report: input.report,
    }),
  };
}

async function layGroundwork(context: Context, { target, request }: PlanInput): Promise<Groundwork> {
  const { project, actor } = context;
  requirePermission(actor, "plan", target);
  // So that a name that is wrong is answered with those that the actor may see.
  if (!findFleet(project, target)) requireTarget(context, "plan", target);
  if (request.origin !== "diff" && request.origin !== "copy") return surveyFor(project, target, request);
  const survey = await surveyTarget(project, findTarget(project, target));
  const selection =
    request.origin === "diff"
      ? await selectChanges(context, survey, request)
      : await selectCopy(context, survey, request);
  return { survey, selection };
}

function insertPlan(
  { store, actor }: Context,
  row: Pick<typeof plans.$inferInsert, "target" | "title" | "request" | "basis">,
): Promise<number> {
  const maker = { authorId: actor.userId, author: actor.name, worker: store.presence.key };
  return store.db.transaction(async (tx) => {
    const inserting = tx.insert(plans).values({ ...row, ...maker, status: "rehearsing" });
    const { id } = insertedRow(await inserting.returning({ id: plans.id }));
    await recordAudit(tx, actor, {
      action: "plan.made",
      summary: `made plan ${id}: ${row.title}`,
      target: row.target,
      planId: id,
    });
    return id;
  });
}

async function rehearseInto(
  context: Context,
  id: number,
  { report, ...input }: Omit<DraftInput, "report"> & Pick<PlanInput, "report">,
): Promise<void> {
  const { project, store } = context;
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
    const { plan, schemaAfter } = await draftOrRecall(project, { ...input, report: publish });
    await keepSchema(store, input.survey.schema);
    if (schemaAfter) await keepSchema(store, schemaAfter);
    await markReady(context, id, plan, input.survey.target);
  } catch (error) {
    await update({
      status: "failed",
      problem: await withHint(context, input.survey.target, toProblem(error)),
    });
  }
}

/** A migration that was left half done fails its next rehearsal, with no fault in its file. */
async function withHint({ store }: Context, { name }: Target, problem: Problem): Promise<Problem> {
  if (problem.code !== "migration_failed") return problem;
  const isLeftOver = and(eq(plans.target, name), eq(runs.isUnsettled, true), ne(runs.status, "running"));
  const [run] = await store.db
    .select({ id: runs.id })
    .from(runs)
    .innerJoin(plans, eq(plans.id, runs.planId))
    .where(isLeftOver);
  return run
    ? { ...problem, nextStep: `Run ${run.id} may have left it half done. See: signalbox resolve ${name}` }
    : problem;
}

function markReady({ store, actor }: Context, planId: number, plan: Plan, target: Target): Promise<void> {
  const { digest } = plan;
  return store.db.transaction(async (tx) => {
    await tx
      .update(plans)
      .set({ status: "ready", digest, content: plan, title: describeScript(plan.forward) })
      .where(eq(plans.id, planId));
    if (target.approvalsNeeded === 0) return;
    const summary = `asked for a review of plan ${planId}: ${describeScript(plan.forward)}`;
    await recordAudit(tx, actor, {
      action: "plan.review_asked",
      summary,
      target: plan.target,
      planId,
      details: { digest },
    });
  });
}
