import { eq } from "drizzle-orm";
import { strToU8, zipSync } from "fflate";
import { approversOf } from "@/lib/approvals/approvals";
import { usageError } from "@/lib/core/errors";
import { getPlan, type StoredPlan } from "@/lib/plans/stored-plan";
import { type Context, insertedRow } from "@/lib/store/context";
import { bundles } from "@/lib/store/tables";
import { type Bundle, renderBundle } from "./render-bundle";

/** Records that a plan's bundle is being taken away, with the approvals that it has now. */
export async function takeBundle(
  context: Context,
  stored: StoredPlan,
): Promise<{ id: number; files: Bundle }> {
  const approvers = await approversOf(context, stored);
  const { id } = insertedRow(
    await context.store.db
      .insert(bundles)
      .values({ planId: stored.id, approvers })
      .returning({ id: bundles.id }),
  );
  return { id, files: renderBundle(stored.plan, approvers) };
}

export async function zipBundle(
  context: Context,
  id: number,
): Promise<{ fileName: string; bytes: Uint8Array }> {
  const [row] = await context.store.db.select().from(bundles).where(eq(bundles.id, id));
  if (!row) throw usageError("not_found", `There is no bundle ${id}.`, "Download it again from its plan.");
  const { plan } = await getPlan(context, row.planId);
  const files = Object.entries(renderBundle(plan, row.approvers)).map(([name, text]) => [
    name,
    strToU8(text),
  ]);
  return {
    fileName: `${plan.target}-plan-${row.planId}.zip`,
    bytes: zipSync(Object.fromEntries(files), { mtime: row.createdAt }),
  };
}
