import { revealUrl } from "@/lib/config/address";
import type { Target } from "@/lib/config/project";
import { Pool } from "@/lib/connections/pool";
import type { Session } from "@/lib/connections/session";
import { toProblem } from "@/lib/core/errors";
import { digestOf } from "@/lib/core/hash";
import { processWide } from "@/lib/core/process-wide";
import { releaseAtEnd } from "@/lib/core/release";
import type { Dialect } from "@/lib/dialects/dialect";
import { dialects } from "@/lib/dialects/dialects";

interface OpenPool {
  readonly pool: Pool;
  /** Of the settings that it was opened with. */
  readonly digest: string;
}

const open = processWide("pools", () => new Map<string, OpenPool>());

export function dialectOf({ address }: Target): Dialect {
  return dialects[address.dialect];
}

/** What each of a target's sessions runs first. */
export function setupOf(target: Target): string[] {
  const { afterConnect, searchPath, extensionSchema } = target;
  const { settings, extensions } = dialectOf(target);
  return [
    ...afterConnect.map((sql) => sql.trim().replace(/;$/, "")),
    ...settings.variables(target),
    ...(searchPath ? settings.searchPath(searchPath) : []),
    ...(extensionSchema ? extensions.reachIn(extensionSchema) : []),
  ];
}

/** The target's one pool, which lasts until its settings change. */
export function poolOf(target: Target): Pool {
  const { name, address } = target;
  const setup = setupOf(target);
  const digest = digestOf([revealUrl(address), setup]);
  const last = open.get(name);
  if (last?.digest === digest) return last.pool;

  // Closing waits for the sessions that are lent out, so a run in progress is not disturbed.
  void last?.pool.close();
  const pool = new Pool(dialectOf(target).driver, { name, address, setup });
  open.set(name, { pool, digest });
  releaseAtEnd(closePools);
  return pool;
}

/** For a read that may be a little old. It goes to the primary if there is no replica, or none that answers. */
export async function lookAtReplica<Result>(
  target: Target,
  work: (session: Session) => Promise<Result>,
): Promise<Result> {
  if (!target.replica) return poolOf(target).look(work);
  const replica = { ...target, name: `the replica of ${target.name}`, address: target.replica };
  return poolOf(replica)
    .look(work)
    .catch((error: unknown) => {
      if (toProblem(error).code !== "unreachable") throw error;
      return poolOf(target).look(work);
    });
}

/** For a database that is about to go. */
export async function closePoolOf({ name }: Target): Promise<void> {
  const last = open.get(name);
  open.delete(name);
  await last?.pool.close();
}

async function closePools(): Promise<void> {
  const pools = [...open.values()];
  open.clear();
  await Promise.all(pools.map(({ pool }) => pool.close()));
}
