import { setTimeout as sleep } from "node:timers/promises";
import { eq, sql } from "drizzle-orm";
import { recordAudit } from "@/lib/audit/record";
import type { Context } from "@/lib/auth/context";
import { findTarget } from "@/lib/config/find-target";
import { outcomeOf, type Problem } from "@/lib/core/errors";
import { log } from "@/lib/core/log";
import { noteRun, outdateCheck } from "@/lib/drift/baseline";
import type { Verification } from "@/lib/plans/verify";
import { fingerprint } from "@/lib/schema/fingerprint";
import { plans, runs } from "@/lib/store/tables";
import { surveyTarget } from "@/lib/targets/survey";
import { examineRun } from "./examine-run";
import type { Journal } from "./journal";
import type { Run } from "./run";

const PAUSES_MS = [1000, 3000, 10_000];

export interface Ending {
  readonly problem?: Problem;
  readonly verification?: Verification;
}

/** Never throws: what happened on the target matters more than that it was not noted. */
export async function endRun(context: Context, run: Run, journal: Journal, ending: Ending): Promise<void> {
  const { problem, verification } = ending;
  if (verification?.verified) await keepAsBaseline(context, run).catch(() => {});
  const noting = () => journal.flush().then(() => recordOutcome(context, run, ending));
  // Once this process's presence in the store has gone, others mark the run as interrupted. Until then nobody else can.
  for (let tries = 0; (await outcomeOf(noting)).problem; tries++) {
    if (tries >= PAUSES_MS.length && !context.store.presence.isHeld()) break;
    await sleep(PAUSES_MS[tries] ?? PAUSES_MS.at(-1));
  }
  // If these fail, the next round of the server makes up for it.
  if (problem?.kind === "failed") await examineRun(context, run.id).catch(() => {});
  if (!run.rolloutId) await outdateCheck(context, run.stored.target).catch(() => {});
}

export async function recordOutcome(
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
  await store.db.transaction(async (tx) => {
    const [row] = await tx
      .update(runs)
      .set(problem ? ending : { ...ending, isUnsettled: false, aftermath: null })
      .where(eq(runs.id, id))
      .returning({ tenant: runs.tenant, rolloutId: runs.rolloutId });
    if (row?.rolloutId && verification?.verified) return;
    if (!problem && !row?.tenant)
      await tx.update(plans).set({ appliedAt: sql`now()` }).where(eq(plans.id, planId));
    await recordAudit(tx, actor, { action: `run.${status}`, summary, target, planId, runId: id });
  });
  // Not the server's message, which may quote rows.
  log[problem ? "warn" : "info"]("run.ended", { run: id, plan: planId, target, status, code: problem?.code });
}

function statusOf(problem: Problem | undefined): "applied" | "failed" | "refused" {
  if (!problem) return "applied";
  return problem.kind === "failed" ? "failed" : "refused";
}

async function keepAsBaseline(context: Context, { id, stored: { plan } }: Run): Promise<void> {
  const { origin, rehearsal, tenants, target } = plan;
  // What any other plan changed in the schema is drift like any other. Tenants are held against each other.
  if ((origin !== "migrations" && origin !== "rollback") || tenants || !rehearsal.rehearsed) return;
  const survey = await surveyTarget(context.project, findTarget(context.project, target));
  if (fingerprint(survey.schema) === rehearsal.fingerprintAfter)
    await noteRun(context, { id, before: plan.fingerprintBefore }, survey);
}
