import { eq } from "drizzle-orm";
import { type ChangeSummary, summariseChanges } from "@/lib/compare/change-summary";
import { anonymous } from "@/lib/schema/anonymous";
import { fingerprint } from "@/lib/schema/fingerprint";
import type { SchemaObject, Snapshot } from "@/lib/schema/snapshot";
import type { Store } from "@/lib/store/store";
import { schemas } from "@/lib/store/tables";

type Definitions = Pick<Snapshot, "objects" | "omissions">;

/** Keeps just enough to show later how another schema differs from this one. */
export async function keepSchema({ db }: Store, snapshot: Snapshot): Promise<void> {
  const objects = anonymous(snapshot).map(
    ({ id, kind, name, bareName, parent, definition }): SchemaObject => {
      return { id, kind, name, bareName, parent, definition, dependsOn: [] };
    },
  );
  await db
    .insert(schemas)
    .values({ fingerprint: fingerprint(snapshot), objects })
    .onConflictDoNothing();
}

export async function keptSchema({ db }: Store, wanted: string): Promise<Definitions | undefined> {
  const [row] = await db.select().from(schemas).where(eq(schemas.fingerprint, wanted));
  return row && { objects: row.objects as SchemaObject[] };
}

/** None, if the schema with that fingerprint was not kept. */
export async function changesSince(store: Store, then: string, now: Definitions): Promise<ChangeSummary[]> {
  const kept = await keptSchema(store, then);
  return kept ? summariseChanges(kept, { objects: anonymous(now) }) : [];
}
