import { and, eq, isNull } from "drizzle-orm";
import { recordAudit } from "@/lib/audit/record";
import type { Actor } from "@/lib/auth/actor";
import type { Context } from "@/lib/auth/context";
import { refusal } from "@/lib/core/errors";
import { dialects } from "@/lib/dialects/dialects";
import { phrasesOf } from "@/lib/dialects/reading/phrase";
import { rowWrites } from "@/lib/dialects/reading/row-writes";
import { planOfRun } from "@/lib/plans/for-tenant";
import type { Plan } from "@/lib/plans/plan";
import type { StoredPlan } from "@/lib/plans/stored-plan";
import type { Step } from "@/lib/sources/step";
import type { Transaction } from "@/lib/store/store";
import { runs } from "@/lib/store/tables";
import { changesSchema } from "./code-ledger";
import { describeAftermath } from "./describe-aftermath";
import { examineRun } from "./examine-run";
import type { Aftermath } from "./run";
import { type RunEntry, selectRuns, targetOfRun } from "./stored-run";

const MOST = 100;
const REPEATABLE = /^(?:CREATE|DROP)\s[^(]*?\b(?:IF\s+(?:NOT\s+)?EXISTS|OR\s+REPLACE)\b/i;

export function unsettledRunsOf(context: Context, target: string): Promise<RunEntry[]> {
  return selectRuns(context, and(eq(targetOfRun, target), eq(runs.isUnsettled, true)), MOST);
}

/**
 * Refuses a plan that would send again what an earlier run has left in effect, or may have. The caller holds the
 * lock. It gives the numbers of the runs whose half-done migration this plan takes up in another form.
 */
export async function requireNoRepeat(context: Context, { target, plan }: StoredPlan): Promise<number[]> {
  const overtaken: number[] = [];
  for (const { id, status } of await unsettledRunsOf(context, target)) {
    // Its session is gone, since the lock is ours, but its worker is yet to note how it ended.
    if (status === "running") throw stillEnding(id, target);
    const { aftermath, isUnsettled, planId } = await examineRun(context, id, { holdsLock: true });
    if (!isUnsettled || !aftermath?.next) continue;
    const earlier = (await planOfRun(context, { planId, target })).plan;
    const half = earlier.forward.steps[aftermath.next.step];
    if (!half || plan.origin !== earlier.origin) continue;
    if (repeats(plan, half, aftermath)) throw unresolved(id, earlier, aftermath);
    if (plan.forward.steps.some(({ version }) => version === half.version)) overtaken.push(id);
  }
  return overtaken;
}

function repeats(plan: Plan, half: Step, { staying, unknown, fingerprint }: Aftermath): boolean {
  const { origin, forward, rehearsal, fingerprintBefore } = plan;
  // Seeds are written to be run again, and a copy passes over the rows that are there.
  if (origin === "seeds" || origin === "copy") return false;
  if (half.code) return unknown.length > 0 && forward.steps.some(({ version }) => version === half.version);

  const own = forward.steps
    .flatMap(({ statements }) => statements)
    .filter(({ role }) => role === "migration");
  const planned = new Set(own.flatMap(({ sql }) => deedsOf(plan, sql)));
  // If someone has been at the schema since, the new plan's rehearsal has shown that its DDL fits.
  const isTakenBack = (sql: string) =>
    changesSchema(sql) && rehearsal.rehearsed && fingerprintBefore !== fingerprint;
  return [...staying, ...unknown]
    .map((index) => half.statements[index]?.sql ?? "")
    .filter((sql) => !REPEATABLE.test(sql) && !isTakenBack(sql))
    .some((sql) => deedsOf(plan, sql).some((deed) => planned.has(deed)));
}

/** What it does, in a form that rewording leaves the same: its tokens, and each kind of write to each table. */
function deedsOf({ dialect }: Plan, sql: string): string[] {
  const phrases = phrasesOf(sql, dialects[dialect].lexerRules);
  const writes = phrases.flatMap(rowWrites).map(({ verb, table }) => `${verb} ${table?.bare}`);
  const spelt = phrases.flatMap(({ tokens }) => tokens.map(({ text }) => text)).join(" ");
  return [spelt, ...writes].map((deed) => deed.toLowerCase());
}

function unresolved(id: number, plan: Plan, aftermath: Aftermath): Error {
  return refusal(
    "run_unresolved",
    `This may repeat a part of run ${id}. ${describeAftermath(plan, aftermath).join(" ")} Nothing was applied.`,
    `Resume that run, or say what became of it: signalbox resolve ${plan.target}`,
  );
}

function stillEnding(id: number, target: string): Error {
  return refusal(
    "lock_held",
    `Run ${id} on ${target} has not ended yet. Nothing was applied.`,
    "Try again when it has.",
  );
}

/** `deed` completes a sentence whose subject is the actor: `marked it as undone`. */
export async function settle(
  tx: Transaction,
  actor: Actor,
  { id, target }: Pick<RunEntry, "id" | "target">,
  deed: string,
): Promise<void> {
  const [row] = await tx
    .update(runs)
    .set({ isUnsettled: false, resolution: `${actor.name} ${deed}.` })
    .where(and(eq(runs.id, id), isNull(runs.resolution)))
    .returning();
  if (!row) throw alreadyResolved(id);
  const summary = `resolved run ${id}: ${deed}`;
  await recordAudit(tx, actor, { action: "run.resolved", summary, target, planId: row.planId, runId: id });
}

export function alreadyResolved(id: number): Error {
  return refusal("run_resolved", `Run ${id} has been resolved already. Nothing was changed.`);
}
