import { eq, sql } from "drizzle-orm";
import { recordAudit } from "@/lib/audit/record";
import { SIGNALBOX } from "@/lib/auth/actor";
import type { Context } from "@/lib/auth/context";
import { requireTarget } from "@/lib/auth/permissions";
import type { Target } from "@/lib/config/project";
import { toProblem } from "@/lib/core/errors";
import { digestOf } from "@/lib/core/hash";
import { countOf } from "@/lib/core/words";
import { fingerprint } from "@/lib/schema/fingerprint";
import { driftChecks } from "@/lib/store/tables";
import { setupOf } from "@/lib/targets/pools";
import { versionsIn } from "@/lib/targets/versions";
import { type Baseline, readBaseline } from "./baseline";
import { type Drift, describeReference } from "./drift";
import { findDrift } from "./find-drift";
import { MIGRATING, type Observation, observe } from "./observe";
import { getDriftCheck, isIdle } from "./stored-check";

export interface CheckInput {
  readonly target: string;
  /** Replay even if nothing has changed since the last check. */
  readonly afresh?: boolean;
}

interface Result extends Partial<typeof driftChecks.$inferInsert> {
  readonly drift?: Drift | null;
}

const OBJECTS_NAMED = 20;

/** `ended` settles when the store has the result. Nothing is started beside a check that is under way. */
export async function startDriftCheck(
  context: Context,
  input: CheckInput,
): Promise<{ ended: Promise<void> }> {
  const { db, presence } = context.store;
  const target = requireTarget(context, "plan", input.target);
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
  const { drift: last } = await getDriftCheck(context, target.name);
  await context.store.db.transaction(async (tx) => {
    await tx
      .update(driftChecks)
      .set({ checkedAt: result.isDue ? undefined : sql`now()`, ...result, worker: null })
      .where(eq(driftChecks.target, target.name));
    if (!result.drift || !isNews(result.drift, last)) return;
    const { changes, reference } = result.drift;
    const summary = `found drift in ${countOf(changes.length, "place")}, against ${describeReference(reference)}`;
    const details = { objects: changes.slice(0, OBJECTS_NAMED).map(({ name }) => name) };
    await recordAudit(tx, SIGNALBOX, { action: "drift.found", summary, target: target.name, details });
  });
}

/** The same drift is reported once, and not at every check. */
function isNews({ changes }: Drift, last: Drift | undefined): boolean {
  const known = new Set(last?.changes.map(digestOf));
  return changes.some((change) => !known.has(digestOf(change)));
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
