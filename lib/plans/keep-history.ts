import { and, eq, or, sql } from "drizzle-orm";
import { sha256 } from "@/lib/core/hash";
import { labelOf } from "@/lib/sources/migration";
import type { Step } from "@/lib/sources/step";
import type { Store, Transaction } from "@/lib/store/store";
import { keptHistories } from "@/lib/store/tables";
import type { Plan } from "./plan";

/** Notes that these steps are done, if the target's history is kept in the store. Noting one again changes nothing. */
export async function keepHistory(
  db: Store["db"] | Transaction,
  plan: Plan,
  steps: readonly Step[],
): Promise<void> {
  const { target, source, forward, files } = plan;
  for (const { version, name, file } of source.isKept ? steps.filter((step) => step.version) : []) {
    const label = sql`concat_ws('_', ${keptHistories.version}, nullif(${keptHistories.name}, ''))`;
    const isIt = or(eq(keptHistories.version, version), eq(label, labelOf({ version, name })));
    const isOwn = and(eq(keptHistories.target, target), isIt);
    if (forward.direction === "down") {
      await db.delete(keptHistories).where(isOwn);
      continue;
    }
    const checksum = sha256(files[file] ?? "");
    const amended = await db.update(keptHistories).set({ checksum }).where(isOwn).returning();
    if (amended.length === 0)
      await db.insert(keptHistories).values({ target, version, name, checksum }).onConflictDoNothing();
  }
}
