import { requirePolicy } from "@/lib/approvals/policy";
import type { Context } from "@/lib/auth/context";
import { findTarget } from "@/lib/config/find-target";
import type { Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import { failure, refusal } from "@/lib/core/errors";
import type { ReportProgress } from "@/lib/core/progress";
import { checkFreshness } from "@/lib/plans/staleness";
import type { StoredPlan } from "@/lib/plans/stored-plan";
import { executeSteps } from "@/lib/rehearsal/executor";
import { withLock } from "@/lib/targets/migration-lock";
import { dialectOf, poolOf } from "@/lib/targets/pools";
import { Journal } from "./journal";
import { runCode } from "./run-code";
import { runFailure } from "./run-failure";

export interface Run {
  readonly id: number;
  readonly stored: StoredPlan;
  readonly isOverride: boolean;
  readonly report?: ReportProgress;
}

/** Takes the owning tool's lock, checks again that the plan still holds, and runs the plan's own statements. */
export async function performRun(context: Context, run: Run): Promise<void> {
  const { plan } = run.stored;
  const target = findTarget(context.project, plan.target);
  const dialect = dialectOf(target);

  await poolOf(target).pin((session) =>
    withLock(session, target, plan.source.lockFactor, async () => {
      await requireFresh(context, session, target, run.stored);
      if (!run.isOverride) await requirePolicy(context, run.stored);
      await applySettings(session, target, plan.session);

      const journal = new Journal(context.store, run);
      const setting = { project: context.project, target, plan, session, journal };
      const execution = { session, dialect, observer: journal, runCode: runCode.bind(null, setting) };
      const failed = await executeSteps(execution, plan.forward.steps);
      if (!failed) return;
      await journal.noteFailure(failed);
      throw runFailure(plan, failed);
    }),
  );
}

async function requireFresh(
  context: Context,
  session: Session,
  target: Target,
  stored: StoredPlan,
): Promise<void> {
  await session.execute(dialectOf(target).driver.beginReadOnly);
  const freshness = await checkFreshness(session, context, target, stored).finally(() =>
    session.execute("ROLLBACK"),
  );
  if (freshness.state === "fresh") return;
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

async function applySettings(session: Session, target: Target, settings: readonly string[]): Promise<void> {
  for (const sql of settings) {
    await session.execute(sql).catch((error: unknown) => {
      const { message } = dialectOf(target).driver.explainError(error);
      throw failure(
        "session_setup_failed",
        `${target.name} rejected "${sql}": ${message}\nNothing was applied.`,
      );
    });
  }
}
