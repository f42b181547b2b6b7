import { and, eq, inArray, isNull, sql } from "drizzle-orm";
import { recordAudit } from "@/lib/audit/record";
import type { Context } from "@/lib/auth/context";
import { requirePermission } from "@/lib/auth/permissions";
import { refusal } from "@/lib/core/errors";
import { runs } from "@/lib/store/tables";
import { cancelledEarly } from "./run-failure";
import { getRun } from "./stored-run";

/** A run that no worker has yet ends here. Otherwise its worker sees the mark, and stops the statement on the server. */
export async function cancelRun(context: Context, id: number): Promise<void> {
  const { store, actor } = context;
  const { target, planId } = await getRun(context, id);
  requirePermission(actor, "apply", target);

  await store.db.transaction(async (tx) => {
    const isOpen = and(eq(runs.id, id), inArray(runs.status, ["scheduled", "running"]));
    const marked = await tx.update(runs).set({ cancelledBy: actor.name }).where(isOpen).returning();
    if (marked.length === 0) throw refusal("run_ended", `Run ${id} has already ended.`);
    await tx
      .update(runs)
      .set({
        status: "refused",
        problem: cancelledEarly(actor.name).problem,
        startedAt: sql`now()`,
        endedAt: sql`now()`,
      })
      .where(and(isOpen, isNull(runs.worker)));
    await recordAudit(tx, actor, {
      action: "run.cancelled",
      summary: `cancelled run ${id}`,
      target,
      planId,
      runId: id,
    });
  });
}
