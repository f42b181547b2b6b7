import { and, desc, eq, exists, gt, isNull, notExists, or, sql } from "drizzle-orm";
import { alias } from "drizzle-orm/pg-core";
import { recordAudit } from "@/lib/audit/record";
import { SIGNALBOX } from "@/lib/auth/actor";
import type { Context } from "@/lib/auth/context";
import { findTarget } from "@/lib/config/find-target";
import type { Session } from "@/lib/connections/session";
import { groupBy } from "@/lib/core/group-by";
import { sha256 } from "@/lib/core/hash";
import { outdateCheck } from "@/lib/drift/baseline";
import { keepHistory } from "@/lib/plans/keep-history";
import type { Plan } from "@/lib/plans/plan";
import { getPlan, type StoredPlan } from "@/lib/plans/stored-plan";
import { type Verification, verify } from "@/lib/plans/verify";
import { fingerprint } from "@/lib/schema/fingerprint";
import type { History } from "@/lib/sources/history/table";
import { canonicalVersion } from "@/lib/sources/migration";
import { readMigrationSetOrNone } from "@/lib/sources/sources";
import { bundles, plans, runs } from "@/lib/store/tables";
import { readHistory } from "@/lib/targets/history";
import { isLockHeld } from "@/lib/targets/migration-lock";
import { poolOf } from "@/lib/targets/pools";
import { readPlannedSchema } from "@/lib/targets/survey";
import { versionsIn } from "@/lib/targets/versions";

const WATCHED_DAYS = 90;
const WATCHED_PLANS = 5;

/**
 * The plans whose bundles are out and might yet be run, the likeliest first: approved, then newest.
 * Once another plan has been applied to a target, or is being, the earlier ones no longer fit it.
 */
export async function plansWithBundlesOut({
  store: { db },
}: Context): Promise<{ id: number; target: string }[]> {
  const other = alias(plans, "other");
  const isRunning = exists(
    db
      .select()
      .from(runs)
      .where(and(eq(runs.planId, other.id), eq(runs.status, "running"))),
  );
  const overtaking = db
    .select({ id: other.id })
    .from(other)
    .where(and(eq(other.target, plans.target), or(gt(other.appliedAt, plans.createdAt), isRunning)));
  const isRecent = gt(bundles.createdAt, sql`now() - make_interval(days => ${WATCHED_DAYS})`);
  return db
    .select({ id: plans.id, target: plans.target })
    .from(plans)
    .innerJoin(bundles, eq(bundles.planId, plans.id))
    .where(and(isNull(plans.appliedAt), isRecent, notExists(overtaking)))
    .groupBy(plans.id)
    .orderBy(desc(sql`max(json_array_length(${bundles.approvers}))`), desc(plans.id));
}

/** Each target's plans are taken in turn, so that they hold one connection. One that is away holds up no other. */
export async function noticeBundles(context: Context): Promise<void> {
  const byTarget = groupBy(await plansWithBundlesOut(context), ({ target }) => [target]);
  const watches = [...byTarget.values()].map(async (out) => {
    for (const { id } of out.slice(0, WATCHED_PLANS)) await noticeBundle(context, id);
  });
  await Promise.allSettled(watches);
}

/** Marks the plan as applied outside, if its target shows that it has run. */
async function noticeBundle(context: Context, planId: number): Promise<void> {
  const stored = await getPlan(context, planId);
  const target = findTarget(context.project, stored.target);
  const outside = await poolOf(target).look((session) => inspect(session, context, stored));
  // Another plan may have been applied, by us or by hand, since this one was listed.
  if (!outside || !(await plansWithBundlesOut(context)).some(({ id }) => id === planId)) return;

  const { verified, doubt } = outside;
  await context.store.db.transaction(async (tx) => {
    const isIt = and(eq(plans.id, planId), isNull(plans.appliedAt));
    const marked = await tx
      .update(plans)
      .set({ appliedAt: sql`now()`, outside })
      .where(isIt)
      .returning({ id: plans.id });
    if (marked.length === 0) return;
    await keepHistory(tx, stored.plan, stored.plan.forward.steps);
    const summary = `found plan ${planId} applied outside, ${verified ? "and verified it" : `but not verified: ${doubt}`}`;
    await recordAudit(tx, SIGNALBOX, {
      action: "plan.applied_outside",
      summary,
      target: target.name,
      planId,
      details: { verified },
    });
  });
  await outdateCheck(context, target.name);
}

async function inspect(
  session: Session,
  { project, store }: Context,
  { plan }: StoredPlan,
): Promise<Verification | undefined> {
  const target = findTarget(project, plan.target);
  const set = readMigrationSetOrNone(project.root, target.database);
  const { rehearsal } = plan;
  // A bundle holds the lock for as long as it runs.
  if (await isLockHeld(session, target, set.source)) return undefined;
  const history = await readHistory(session, target, set);
  // A plan from a comparison, or one whose history is kept here, leaves no trace but the schema itself.
  const hasNoHistory = plan.origin === "diff" || plan.source.isKept;
  if (!hasNoHistory && !showsSteps(plan, history)) return undefined;

  const schema = await readPlannedSchema(session, target, set.source);
  const found = fingerprint(schema);
  const isAsPlanned = rehearsal.rehearsed && found === rehearsal.fingerprintAfter;
  if (hasNoHistory && (!isAsPlanned || found === plan.fingerprintBefore)) return undefined;
  return verify(store, plan, schema, hasNoHistory ? plan.reverse.history : versionsIn(history));
}

/** A checksum, where the history has one, tells this plan's file from another of the same version. */
function showsSteps({ forward: { steps, direction }, files }: Plan, { entries }: History): boolean {
  const recorded = new Map(entries.map((entry) => [canonicalVersion(entry.version), entry]));
  return steps.every(({ version, file }) => {
    const entry = recorded.get(version);
    if (direction === "down" || !entry) return direction === "down" && !entry;
    if (entry.state) return false;
    return !entry.checksum || entry.checksum === sha256(files[file] ?? "");
  });
}
