import type { Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import { refusal } from "@/lib/core/errors";
import { dialectOf } from "./pools";

export async function withLock<Result>(
  session: Session,
  target: Target,
  factor: number,
  work: () => Promise<Result>,
): Promise<Result> {
  const { lock } = dialectOf(target);
  const taken = await session.query(
    `SELECT 1 FROM (SELECT ${lock.take(factor, target.tenant?.schema)} AS taken) attempt WHERE taken`,
  );
  if (taken.length === 0) throw lockHeld(target);
  try {
    return await work();
  } finally {
    // Closing the session frees it too, but the server may take a moment to notice.
    await session.execute(`SELECT ${lock.release(factor, target.tenant?.schema)}`).catch(() => {});
  }
}

export async function isLockHeld(session: Session, target: Target, factor: number): Promise<boolean> {
  const isHeld = dialectOf(target).lock.isHeld(factor, target.tenant?.schema);
  const rows = await session.query(`SELECT 1 FROM (SELECT ${isHeld} AS held) asked WHERE held`);
  return rows.length > 0;
}

export function lockHeld({ name }: Target): Error {
  return refusal(
    "lock_held",
    `Another migration is running on ${name} and holds its lock. Nothing was applied.`,
    "Try again when it has ended.",
  );
}
