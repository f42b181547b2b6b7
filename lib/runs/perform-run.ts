import { eq } from "drizzle-orm";
import { requirePolicy } from "@/lib/approvals/policy";
import type { Context } from "@/lib/auth/context";
import { findTarget } from "@/lib/config/find-target";
import type { Target } from "@/lib/config/project";
import { requireNoBackDoor } from "@/lib/config/shared-database";
import type { PinnedSession, Session } from "@/lib/connections/session";
import type { Copier } from "@/lib/copying/copier";
import { refusal } from "@/lib/core/errors";
import { idOf } from "@/lib/dialects/activity";
import type { TableCopy } from "@/lib/dialects/transfer";
import { checkFreshness } from "@/lib/plans/staleness";
import type { StoredPlan } from "@/lib/plans/stored-plan";
import type { Verification } from "@/lib/plans/verify";
import { START } from "@/lib/rehearsal/executor";
import { runs } from "@/lib/store/tables";
import { withLock } from "@/lib/targets/migration-lock";
import { dialectOf, poolOf } from "@/lib/targets/pools";
import { requireNoDebris } from "./debris";
import type { Journal } from "./journal";
import { Monitor } from "./monitor";
import { journalling } from "./observer";
import { preflight } from "./preflight";
import { prepareResumption } from "./resumption";
import { executeWithRetries } from "./retries";
import type { Run } from "./run";
import { runCode } from "./run-code";
import { copierFor, noteCopies } from "./run-copy";
import { cancelledEarly, runFailure } from "./run-failure";
import { readingOnly, setUpSession } from "./session-state";
import { requireNoRepeat, settle } from "./unsettled";
import { verifyRun } from "./verify-run";

/** Takes the owning tool's lock, checks again that the plan still holds, and runs the plan's own statements. */
export async function performRun(context: Context, run: Run, journal: Journal): Promise<Verification> {
  const { stored, resumption } = run;
  const target = findTarget(context.project, stored.target);
  requireNoBackDoor(context.project, target);

  return poolOf(target).pin(async (session) => {
    const notes = await preflight(session, target, run);
    return withLock(session, target, stored.plan.source, async () => {
      if (!run.isOverride && !run.rolloutId) await requirePolicy(context, stored);
      const overtaken = resumption
        ? await prepareResumption(context, session, stored, resumption)
        : await requireFresh(context, session, target, stored);
      await setUpSession(session, target, stored.plan, resumption?.from);
      const copier = copierFor(context, stored.plan, target);
      await begin(context, run, notes, overtaken);
      await execute(context, run, { session, target, journal, copier }).finally(() => copier?.close());
      await noteCopies(context, run, copier);
      return verifyRun(context, session, target, stored.plan);
    });
  });
}

/** Gives the numbers of the unsettled runs whose place this one takes. */
async function requireFresh(
  context: Context,
  session: Session,
  target: Target,
  stored: StoredPlan,
): Promise<number[]> {
  const overtaken = await requireNoRepeat(context, stored);
  await requireNoDebris(session, target, stored.plan.forward.steps);
  const freshness = await readingOnly(session, target, () =>
    checkFreshness(session, context, target, stored),
  );
  if (freshness.state === "fresh") return overtaken;
  if (freshness.state === "done") {
    throw refusal(
      "plan_done",
      `${target.name} is already where plan ${stored.id} leads. Nothing was applied.`,
    );
  }
  throw refusal(
    "plan_stale",
    `Plan ${stored.id} no longer fits ${target.name}: ${freshness.reason}. Nothing was applied.`,
    `Make a new plan: signalbox plan ${target.name}`,
  );
}

/** From here on, the target may change. */
function begin(
  { store, actor }: Context,
  run: Run,
  notes: string[],
  overtaken: readonly number[],
): Promise<void> {
  const { id, stored, resumption } = run;
  for (const stage of notes) run.report?.({ stage: stage.replace(/\.$/, "") });
  const deed = resumption
    ? `resumed it as run ${id}, from statement ${resumption.from.statement + 1}`
    : `went on with run ${id}`;
  return store.db.transaction(async (tx) => {
    const [row] = await tx.update(runs).set({ isUnsettled: true, notes }).where(eq(runs.id, id)).returning();
    if (row?.cancelledBy) throw cancelledEarly(row.cancelledBy);
    for (const runId of overtaken) await settle(tx, actor, { id: runId, target: stored.target }, deed);
  });
}

interface Scene {
  readonly session: PinnedSession;
  readonly target: Target;
  readonly journal: Journal;
  readonly copier?: Copier;
}

async function execute({ store, project }: Context, run: Run, scene: Scene): Promise<void> {
  const { session, target, journal, copier } = scene;
  const { plan } = run.stored;
  const dialect = dialectOf(target);
  const sessionId = await idOf(session, dialect.activity);
  const monitor = new Monitor({ store, target, journal, runId: run.id, sessionId });
  const signal = monitor.cancellation;
  const execution = {
    session,
    dialect,
    signal,
    observer: journalling(run, { journal, session, dialect, store }),
    copyRows:
      copier &&
      ((copy: TableCopy) =>
        copier.copy(copy, { session, signal, onProgress: (progress) => monitor.show(progress) })),
    runCode: runCode.bind(null, {
      ...scene,
      project,
      plan,
      signal,
      onSession: (id) => monitor.follow(id ?? sessionId),
    }),
  };
  const failed = await executeWithRetries(execution, plan.forward.steps, run.resumption?.from ?? START, {
    limit: target.lockRetries,
    onFailure: (failure) => journal.noteFailure(failure),
    onRetry(count) {
      monitor.retries = count;
      run.report?.({ stage: `A lock was not to be had in time. Trying again (${count})` });
    },
  }).finally(() => monitor.stop());
  if (!failed) return;

  const debris = await poolOf(target)
    .look(dialect.activity.findDebris)
    .catch(() => []);
  throw runFailure(plan, failed, { debris, cancelledBy: signal.aborted ? String(signal.reason) : undefined });
}
