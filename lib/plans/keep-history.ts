import { and, eq } from "drizzle-orm";
import { sha256 } from "@/lib/core/hash";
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
    if (forward.direction === "down") {
      await db
        .delete(keptHistories)
        .where(and(eq(keptHistories.target, target), eq(keptHistories.version, version)));
    } else {
      const checksum = sha256(files[file] ?? "");
      await db
        .insert(keptHistories)
        .values({ target, version, name, checksum })
        .onConflictDoUpdate({ target: [keptHistories.target, keptHistories.version], set: { checksum } });
    }
  }
}
