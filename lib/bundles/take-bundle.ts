import { eq } from "drizzle-orm";
import { strToU8, zipSync } from "fflate";
import { approversOf } from "@/lib/approvals/read-outlook";
import { recordAudit } from "@/lib/audit/record";
import type { Context } from "@/lib/auth/context";
import { refusal, usageError } from "@/lib/core/errors";
import { getPlan, type StoredPlan } from "@/lib/plans/stored-plan";
import { insertedRow } from "@/lib/store/inserted-row";
import { bundles } from "@/lib/store/tables";
import { type Bundle, renderBundle, requireOnlySql } from "./render-bundle";

/** Records that a plan's bundle is being taken away, with the approvals that it has now. */
export async function takeBundle(
  context: Context,
  stored: StoredPlan,
): Promise<{ id: number; files: Bundle }> {
  const { id: planId, target, digest } = stored;
  requireOnlySql(stored.plan);
  const approvers = [...(await approversOf(context, stored))];
  const id = await context.store.db.transaction(async (tx) => {
    const row = insertedRow(await tx.insert(bundles).values({ planId, approvers }).returning());
    const summary = `took the bundle of plan ${planId}, ${approvers.length > 0 ? "approved" : "not approved"}`;
    await recordAudit(tx, context.actor, {
      action: "bundle.taken",
      summary,
      target,
      planId,
      details: { digest, approvers },
    });
    return row.id;
  });
  return { id, files: renderBundle(stored.plan, approvers) };
}

export async function zipBundle(
  context: Context,
  id: number,
): Promise<{ fileName: string; bytes: Uint8Array }> {
  const [row] = await context.store.db.select().from(bundles).where(eq(bundles.id, id));
  if (!row) throw usageError("not_found", `There is no bundle ${id}.`, "Download it again from its plan.");
  const stored = await getPlan(context, row.planId);
  const { plan } = stored;
  const standing = await approversOf(context, stored);
  if (!row.approvers.every((name) => standing.includes(name))) {
    throw refusal(
      "not_approved",
      `Bundle ${id} names approvals that no longer stand.`,
      "Download it again from its plan.",
    );
  }
  const files = Object.entries(renderBundle(plan, row.approvers)).map(([name, text]) => [
    name,
    strToU8(text),
  ]);
  return {
    fileName: `${plan.target}-plan-${row.planId}.zip`,
    bytes: zipSync(Object.fromEntries(files), { mtime: row.createdAt }),
  };
}
