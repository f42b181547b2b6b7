import { eq } from "drizzle-orm";
import { recordAudit } from "@/lib/audit/record";
import type { Context } from "@/lib/auth/context";
import { requireTarget } from "@/lib/auth/permissions";
import { refusal } from "@/lib/core/errors";
import { fingerprint } from "@/lib/schema/fingerprint";
import type { Store, Transaction } from "@/lib/store/store";
import { baselines, driftChecks } from "@/lib/store/tables";
import { ledgerOf } from "@/lib/targets/history";
import type { Survey } from "@/lib/targets/survey";
import { versionsIn } from "@/lib/targets/versions";
import { observe } from "./observe";

export type Baseline = typeof baselines.$inferSelect;

export async function readBaseline({ store }: Context, target: string): Promise<Baseline | undefined> {
  const [baseline] = await store.db.select().from(baselines).where(eq(baselines.target, target));
  return baseline;
}

/** Takes the target's schema as it stands for the right one. `shown` is the fingerprint that the user saw. */
export async function acceptBaseline(context: Context, target: string, shown?: string): Promise<void> {
  const seen = await observe(context.project, requireTarget(context, "baseline", target));
  if (shown !== undefined && shown !== fingerprint(seen.schema)) {
    throw refusal(
      "schema_moved",
      `${target} has changed since it was checked. Nothing was accepted.`,
      "Check it again, and look at what differs.",
    );
  }
  const row = rowOf(seen, { runId: null, accepted: true });
  await context.store.db.transaction(async (tx) => {
    await save(tx, row);
    const summary = "accepted the schema as the baseline";
    await recordAudit(tx, context.actor, {
      action: "baseline.accepted",
      summary,
      target,
      details: { fingerprint: row.fingerprint },
    });
  });
  await outdateCheck(context, target);
}

export async function forgetBaseline(context: Context, target: string): Promise<void> {
  requireTarget(context, "baseline", target);
  await context.store.db.transaction(async (tx) => {
    await tx.delete(baselines).where(eq(baselines.target, target));
    await recordAudit(tx, context.actor, {
      action: "baseline.forgotten",
      summary: "removed the baseline",
      target,
    });
  });
  await outdateCheck(context, target);
}

export interface FinishedRun {
  readonly id: number;
  /** The fingerprint that it started from. */
  readonly before: string;
}

/** Keeps the schema that a verified run of migrations left. */
export async function noteRun(context: Context, run: FinishedRun, survey: Survey): Promise<void> {
  const last = await readBaseline(context, survey.target.name);
  // A run that started from anything else would carry the drift before it into the baseline.
  if (last && last.fingerprint !== run.before) return;
  await save(context.store.db, rowOf(survey, { runId: run.id, accepted: last?.accepted ?? false }));
}

export async function outdateCheck({ store }: Context, target: string): Promise<void> {
  await store.db.update(driftChecks).set({ isDue: true }).where(eq(driftChecks.target, target));
}

function rowOf(survey: Survey, origin: Pick<Baseline, "runId" | "accepted">): Baseline {
  const { target, dialect, history, schema, wholeSchema } = survey;
  const building = dialect.schema.migrate(dialect.schema.empty(wholeSchema), wholeSchema);
  return {
    ...origin,
    target: target.name,
    statements: [...building.map(({ sql }) => sql), ...ledgerOf(survey).copy()],
    history: versionsIn(history),
    fingerprint: fingerprint(schema),
    createdAt: new Date(),
  };
}

async function save(db: Store["db"] | Transaction, row: Baseline): Promise<void> {
  await db.insert(baselines).values(row).onConflictDoUpdate({ target: baselines.target, set: row });
}
