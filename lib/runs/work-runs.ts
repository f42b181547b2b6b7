import { and, eq, inArray, isNull, lt, sql } from "drizzle-orm";
import type PgBoss from "pg-boss";
import { recordAudit } from "@/lib/audit/record";
import type { Context } from "@/lib/auth/context";
import { requirePermission } from "@/lib/auth/permissions";
import { beforeExit, inBackground } from "@/lib/core/background";
import { outcomeOf, refusal } from "@/lib/core/errors";
import { QUEUES } from "@/lib/jobs/queue";
import { planOfRun } from "@/lib/plans/for-tenant";
import { openProject } from "@/lib/store/open-project";
import { type Store, storeOf } from "@/lib/store/store";
import { plans, runs } from "@/lib/store/tables";
import { recordOutcome } from "./end-run";
import { operatorOf } from "./operator";
import { type RunJob, sendJob } from "./queue-run";
import type { Resumption, Run } from "./run";
import { carryOut } from "./start-run";
import { targetOfRun } from "./stored-run";

/** Whoever chose the time did not choose whenever a worker is next started. */
const LATEST_MINUTES = 15;

const isUnclaimed = and(isNull(runs.worker), inArray(runs.status, ["scheduled", "running"]));

interface Claim {
  readonly row: typeof runs.$inferSelect;
  readonly stored: { readonly id: number; readonly target: string; readonly title: string };
  readonly isLate: boolean;
}

/** A job ends once its run is claimed. So the queue never begins a run twice, and none waits for another target's. */
export async function workRuns(boss: PgBoss, root: string): Promise<void> {
  await boss.work<RunJob>(QUEUES.runs, { batchSize: 10, pollingIntervalSeconds: 0.5 }, (jobs) =>
    beforeExit(takeUp(root, jobs)),
  );
}

async function takeUp(root: string, jobs: readonly { data: RunJob }[]): Promise<void> {
  const store = await storeOf(root);
  for (const { data } of jobs) {
    const claimed = await claim(store, data.runId);
    if (claimed) inBackground(work(root, store, claimed));
  }
}

/** For a run whose job was lost: never sent, or taken by a worker that died before it had claimed the run. */
export async function queueOverdue(context: Context): Promise<void> {
  const isOverdue = lt(runs.startedAt, sql`now() - interval '5 seconds'`);
  const overdue = await context.store.db
    .select({ id: runs.id })
    .from(runs)
    .where(and(isUnclaimed, isOverdue));
  for (const { id } of overdue) await sendJob(context, id);
}

function claim({ db, presence }: Store, id: number): Promise<Claim | undefined> {
  return db.transaction(async (tx) => {
    const isLate = sql<boolean>`${runs.startedAt} < now() - make_interval(mins => ${LATEST_MINUTES})`;
    const [found] = await tx
      .select({ row: runs, stored: { id: plans.id, target: targetOfRun, title: plans.title }, isLate })
      .from(runs)
      .innerJoin(plans, eq(plans.id, runs.planId))
      .where(and(eq(runs.id, id), isUnclaimed))
      .for("update", { of: runs });
    if (!found) return undefined;
    await tx
      .update(runs)
      .set({ worker: presence.key, status: "running", startedAt: sql`now()` })
      .where(eq(runs.id, id));

    const { row, stored } = found;
    const deed = {
      target: stored.target,
      planId: stored.id,
      runId: id,
      summary: `started run ${id}, as scheduled`,
    };
    if (row.status === "scheduled")
      await recordAudit(tx, { name: row.operator, via: "schedule" }, { ...deed, action: "run.started" });
    return found;
  });
}

async function work(root: string, store: Store, claimed: Claim): Promise<void> {
  const { row, stored } = claimed;
  const actor = await operatorOf(store, row);
  const { value, problem } = await outcomeOf(async () => {
    const context = { store, actor, project: await openProject(root) };
    return { context, run: await runOf(context, claimed) };
  });
  if (value) await carryOut(value.context, value.run);
  else await recordOutcome({ store, actor }, { id: row.id, stored }, { problem });
}

async function runOf(context: Context, { row, stored, isLate }: Claim): Promise<Run> {
  if (isLate) {
    throw refusal(
      "run_missed",
      `No worker took run ${row.id} within ${LATEST_MINUTES} minutes of its time. Nothing was applied.`,
      "Keep `signalbox serve` or `signalbox worker` running, and apply or schedule the plan again.",
    );
  }
  const isOverride = row.override !== null;
  requirePermission(context.actor, isOverride ? "override" : "apply", stored.target);
  const resumption = (row.resumption as Resumption | null) ?? undefined;
  return {
    id: row.id,
    stored: await planOfRun(context, { planId: stored.id, target: stored.target }),
    accepted: row.accepted,
    isOverride,
    resumption,
  };
}
