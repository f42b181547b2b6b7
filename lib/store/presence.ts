import { randomInt } from "node:crypto";
import { type SQL, type SQLWrapper, sql } from "drizzle-orm";
import type pg from "pg";

/** The first half of each presence lock's key. It only has to differ from other users of advisory locks. */
const PRESENCE = 0x5342;

export interface Presence {
  readonly key: number;
  /** False once the connection, and with it the lock, has gone. */
  isHeld(): boolean;
  leave(): void;
}

/** A lock that this process holds for as long as it lives, so that others can tell when its work is orphaned. */
export async function announce(pool: pg.Pool): Promise<Presence> {
  const key = randomInt(1, 2 ** 31);
  const client = await pool.connect();
  let isHeld = true;
  client.once("end", () => {
    isHeld = false;
  });
  await client.query("SELECT pg_advisory_lock($1, $2)", [PRESENCE, key]);
  return { key, isHeld: () => isHeld, leave: () => client.release(true) };
}

export function hasLeft(worker: SQLWrapper): SQL {
  return sql`NOT EXISTS (
    SELECT 1
    FROM pg_locks
    WHERE locktype = 'advisory' AND classid = ${PRESENCE} AND objid = ${worker}::oid AND objsubid = 2
  )`;
}
