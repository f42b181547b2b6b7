import type { Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import { refusal } from "@/lib/core/errors";
import type { Source } from "@/lib/sources/source";
import { sourceNamed } from "@/lib/sources/sources";
import { dialectOf } from "./pools";

/** A source, or what a plan says of its own. */
type Owner = Pick<Source, "format">;

export async function withLock<Result>(
  session: Session,
  target: Target,
  owner: Owner,
  work: () => Promise<Result>,
): Promise<Result> {
  const { take, release } = expressionsOf(target, owner);
  const taken = await session.query(`SELECT 1 FROM (SELECT ${take} AS taken) attempt WHERE taken`);
  if (taken.length === 0) throw lockHeld(target);
  try {
    return await work();
  } finally {
    // Closing the session frees it too, but the server may take a moment to notice.
    await session.execute(`SELECT ${release}`).catch(() => {});
  }
}

export async function isLockHeld(session: Session, target: Target, owner: Owner): Promise<boolean> {
  const { isHeld } = expressionsOf(target, owner);
  const rows = await session.query(`SELECT 1 FROM (SELECT ${isHeld} AS held) asked WHERE held`);
  return rows.length > 0;
}

function expressionsOf(target: Target, { format }: Owner): Record<"take" | "release" | "isHeld", string> {
  const dialect = dialectOf(target);
  const [key, schema] = [sourceNamed(format).lockOf(target, dialect), target.tenant?.schema];
  const { take, release, isHeld } = dialect.lock;
  return { take: take(key, schema), release: release(key, schema), isHeld: isHeld(key, schema) };
}

export function lockHeld({ name }: Target): Error {
  return refusal(
    "lock_held",
    `Another migration is running on ${name} and holds its lock. Nothing was applied.`,
    "Try again when it has ended.",
  );
}
