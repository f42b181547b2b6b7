import { randomBytes } from "node:crypto";
import { eq } from "drizzle-orm";
import { settings } from "./account-tables";
import { insertedRow } from "./inserted-row";
import type { Store } from "./store";

/** 32 random bytes in base64url. Made once for each store, so that all its processes honour each other's. */
export async function sharedSecret({ db }: Store, name: string): Promise<string> {
  const value = randomBytes(32).toString("base64url");
  await db.insert(settings).values({ name, value }).onConflictDoNothing();
  return insertedRow(await db.select().from(settings).where(eq(settings.name, name))).value;
}
