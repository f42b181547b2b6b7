import { eq } from "drizzle-orm";
import type { KeptEntry } from "@/lib/config/project";
import { storeOf } from "./store";
import { keptHistories } from "./tables";

export async function readKeptHistory(root: string, target: string): Promise<KeptEntry[]> {
  const { db } = await storeOf(root);
  const rows = await db.select().from(keptHistories).where(eq(keptHistories.target, target));
  return rows.map(({ version, name, checksum }) => ({ version, name, checksum: checksum ?? undefined }));
}
