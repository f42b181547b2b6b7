import { setTimeout as sleep } from "node:timers/promises";
import { eq, sql } from "drizzle-orm";
import { recordAudit } from "@/lib/audit/record";
import type { Context } from "@/lib/auth/context";
import { findTarget } from "@/lib/config/find-target";
import { messageOf, outcomeOf, type Problem } from "@/lib/core/errors";
import { noteRun, outdateCheck } from "@/lib/drift/baseline";
import { type Verification, verify } from "@/lib/plans/verify";
import { plans, runs } from "@/lib/store/tables";
import { versionsIn } from "@/lib/targets/history";
import { type Survey, surveyTarget } from "@/lib/targets/survey";
import { examineRun } from "./examine-run";
import type { Journal } from "./journal";
import type { Run } from "./run";

const PAUSES_MS = [1000, 3000, 10_000];

interface Ending {
  readonly problem?: Problem;
  readonly verification?: Verification;
}

/** Never throws: what happened on the target matters more than that it was not noted. */
export async function endRun(context: Context, run: Run, journal: Journal, problem?: Problem): Promise<void> {
  const verification = problem ? undefined : await verifyRun(context, run);
  const noting = () => journal.flush().then(() => recordOutcome(context, run, { problem, verification }));
  // Once this process's presence in the store has gone, others mark the run as interrupted. Until then nobody else can.
  for (let tries = 0; (await outcomeOf(noting)).problem; tries++) {
    if (tries >= PAUSES_MS.length && !context.store.presence.isHeld()) break;
    await sleep(PAUSES_MS[tries] ?? PAUSES_MS.at(-1));
  }
  // If these fail, the next round of the server makes up for it.
  if (problem?.kind === "failed") await examineRun(context, run.id).catch(() => {});
  await outdateCheck(context, run.stored.target).catch(() => {});
}

export function recordOutcome(
  { store, actor }: Pick<Context, "store" | "actor">,
  { id, stored }: { id: number; stored: Pick<Run["stored"], "id" | "target" | "title"> },
  { problem, verification }: Ending,
): Promise<void> {
  const { id: planId, target, title } = stored;
  const status = statusOf(problem);
  const doubt = verification?.doubt ? `, but did not verify it: ${verification.doubt}` : "";
  const summary = problem
    ? `could not apply plan ${planId}: ${problem.message.split("\n")[0]}`
    : `applied plan ${planId}: ${title}${doubt}`;
  const ending = { status, problem: problem ?? null, verification, live: null, endedAt: sql`now()` };
  return store.db.transaction(async (tx) => {
    await tx
      .update(runs)
      .set(problem ? ending : { ...ending, isUnsettled: false, aftermath: null })
      .where(eq(runs.id, id));
    if (!problem) await tx.update(plans).set({ appliedAt: sql`now()` }).where(eq(plans.id, planId));
    await recordAudit(tx, actor, { action: `run.${status}`, summary, target, planId, runId: id });
  });
}

function statusOf(problem: Problem | undefined): "applied" | "failed" | "refused" {
  if (!problem) return "applied";
  return problem.kind === "failed" ? "failed" : "refused";
}

async function verifyRun(context: Context, run: Run): Promise<Verification> {
  const { project, store } = context;
  const { plan } = run.stored;
  try {
    const survey = await surveyTarget(project, findTarget(project, plan.target));
    const verification = await verify(store, plan, survey.schema, versionsIn(survey.history));
    if (verification.verified) await keepAsBaseline(context, run, survey).catch(() => {});
    return verification;
  } catch (error) {
    return {
      verified: false,
      doubt: `the schema could not be read afterwards (${messageOf(error)})`,
      differences: [],
    };
  }
}

async function keepAsBaseline(
  context: Context,
  { id, stored: { plan } }: Run,
  survey: Survey,
): Promise<void> {
  // What a comparison or seeds changed in the schema is drift like any other.
  if (plan.origin === "diff" || plan.origin === "seeds") return;
  await noteRun(context, { id, before: plan.fingerprintBefore }, survey);
}
