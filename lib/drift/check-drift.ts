import { eq, sql } from "drizzle-orm";
import { findTarget } from "@/lib/config/find-target";
import type { Target } from "@/lib/config/project";
import { toProblem } from "@/lib/core/errors";
import { digestOf } from "@/lib/core/hash";
import { fingerprint } from "@/lib/schema/fingerprint";
import type { Context } from "@/lib/store/context";
import { driftChecks } from "@/lib/store/tables";
import { versionsIn } from "@/lib/targets/history";
import { setupOf } from "@/lib/targets/pools";
import { type Baseline, readBaseline } from "./baseline";
import { findDrift } from "./find-drift";
import { MIGRATING, type Observation, observe } from "./observe";
import { isIdle } from "./stored-check";

export interface CheckInput {
  readonly target: string;
  /** Replay even if nothing has changed since the last check. */
  readonly afresh?: boolean;
}

type Result = Partial<typeof driftChecks.$inferInsert>;

/** `ended` settles when the store has the result. Nothing is started beside a check that is under way. */
export async function startDriftCheck(
  context: Context,
  input: CheckInput,
): Promise<{ ended: Promise<void> }> {
  const { db, presence } = context.store;
  const target = findTarget(context.project, input.target);
  const [claimed] = await db
    .insert(driftChecks)
    .values({ target: target.name, worker: presence.key })
    .onConflictDoUpdate({
      target: driftChecks.target,
      set: { worker: presence.key, isDue: false },
      setWhere: isIdle,
    })
    .returning({ basis: driftChecks.basis });
  if (!claimed) return { ended: Promise.resolve() };
  return { ended: checkInto(context, target, input.afresh ? null : claimed.basis) };
}

async function checkInto(context: Context, target: Target, lastBasis: string | null): Promise<void> {
  const result = await check(context, target, lastBasis).catch(unanswered);
  await context.store.db
    .update(driftChecks)
    .set({ checkedAt: result.isDue ? undefined : sql`now()`, ...result, worker: null })
    .where(eq(driftChecks.target, target.name));
}

async function check(context: Context, target: Target, lastBasis: string | null): Promise<Result> {
  const { project } = context;
  const [seen, baseline] = [await observe(project, target), await readBaseline(context, target.name)];
  const basis = basisOf(seen, baseline);
  if (basis === lastBasis) return {};
  const drift = await findDrift({ project, seen, readBaseline: async () => baseline, report: () => {} });
  return { basis, drift, differences: drift.changes.length, problem: null };
}

/** While a migration runs, the last result stands and the check stays due. */
function unanswered(error: unknown): Result {
  const problem = toProblem(error);
  return problem.code === MIGRATING
    ? { isDue: true }
    : { basis: null, drift: null, differences: null, problem };
}

function basisOf(seen: Observation, baseline: Baseline | undefined): string {
  const { target, schema, history, migrations, omissions, settings } = seen;
  return digestOf({
    schema: [fingerprint(schema), schema.notCompared, schema.server],
    history: versionsIn(history),
    files: migrations.map(({ version, up, down }) => [version, up.checksum, down?.checksum]),
    settings: [omissions, settings, setupOf(target)],
    baseline: baseline?.createdAt.toISOString(),
  });
}
