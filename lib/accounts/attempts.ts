import { eq, inArray, lt, sql } from "drizzle-orm";
import { refusal } from "@/lib/core/errors";
import { sha256 } from "@/lib/core/hash";
import { attempts } from "@/lib/store/account-tables";
import type { Store } from "@/lib/store/store";

const MINUTES = 15;

/** An office shares one address, so a client is allowed more than an account. */
const MOST = { account: 10, client: 50 } as const;

/** Tries a password, unless too many have been wrong of late. Kept in the store, so it holds across processes. */
export async function limitAttempts(
  { db }: Store,
  by: Readonly<Record<keyof typeof MOST, string>>,
  attempt: () => Promise<void>,
): Promise<void> {
  const limits = [
    { subject: sha256(`account ${by.account}`), most: MOST.account },
    { subject: sha256(`client ${by.client}`), most: MOST.client },
  ];
  await db.delete(attempts).where(lt(attempts.createdAt, sql`now() - make_interval(mins => ${MINUTES})`));
  // Noted before they are counted, so that attempts sent all at once count each other.
  const noted = await db
    .insert(attempts)
    .values(limits.map(({ subject }) => ({ subject })))
    .returning();
  const forget = () =>
    db.delete(attempts).where(
      inArray(
        attempts.id,
        noted.map(({ id }) => id),
      ),
    );

  for (const { subject, most } of limits) {
    if ((await db.$count(attempts, eq(attempts.subject, subject))) <= most) continue;
    await forget();
    throw refusal(
      "too_many_attempts",
      "Too many wrong passwords have been tried.",
      `Wait ${MINUTES} minutes.`,
    );
  }
  await attempt();
  await forget();
}
