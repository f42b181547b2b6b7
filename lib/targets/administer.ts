import { Pool, type PoolSettings } from "@/lib/connections/pool";
import type { Session } from "@/lib/connections/session";
import type { Dialect } from "@/lib/dialects/dialect";

/** One session of its own, for work on a server rather than in one of its databases. */
export function administer<Result>(
  dialect: Dialect,
  settings: PoolSettings,
  work: (session: Session) => Promise<Result>,
): Promise<Result> {
  const pool = new Pool(dialect.driver, settings);
  return pool.pin(work).finally(() => pool.close());
}
