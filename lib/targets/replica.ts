import { revealUrl } from "@/lib/config/address";
import type { Target } from "@/lib/config/project";
import type { Pool } from "@/lib/connections/pool";
import type { Session } from "@/lib/connections/session";
import { messageOf, toProblem } from "@/lib/core/errors";
import { digestOf } from "@/lib/core/hash";
import { processWide } from "@/lib/core/process-wide";
import { Recent } from "@/lib/core/recent";
import { describeDuration } from "@/lib/core/words";
import { dialectOf, poolOf } from "./pools";

export interface ReplicaState {
  readonly isUsed: boolean;
  readonly lagSeconds?: number;
  /** A whole sentence. */
  readonly text: string;
}

const USUAL_MAX_LAG_SECONDS = 30;

/** So that one that is down does not make every read wait for it. */
const states = processWide("replicas", () => new Recent<ReplicaState>(2000));

function poolOfReplica(target: Target): Pool | undefined {
  return (
    target.replica && poolOf({ ...target, name: `the replica of ${target.name}`, address: target.replica })
  );
}

export async function readReplica(target: Target): Promise<ReplicaState | undefined> {
  const pool = poolOfReplica(target);
  if (!pool || !target.replica) return undefined;
  const limit = target.maxLagSeconds ?? USUAL_MAX_LAG_SECONDS;
  return states.get(digestOf([revealUrl(target.replica), limit]), () =>
    pool.look(dialectOf(target).activity.lagOf).then(
      (lag) => stateAt(lag, limit),
      (error: unknown) => ({ isUsed: false, text: `The replica is not used: ${messageOf(error)}` }),
    ),
  );
}

/** A limit of zero is none. */
function stateAt(lagSeconds: number | undefined, limit: number): ReplicaState {
  if (lagSeconds === undefined)
    return { isUsed: false, text: "The replica is not used: it does not follow its primary." };
  const isUsed = limit === 0 || lagSeconds <= limit;
  const lag = lagSeconds > 0 ? `${describeDuration(1000 * lagSeconds)} behind` : "up to date";
  return { isUsed, lagSeconds, text: `The replica is ${lag}${isUsed ? "" : ", and is not used"}.` };
}

/** For a read that may be a little old. It goes to the primary if there is no replica, or none that keeps up. */
export async function lookAtReplica<Result>(
  target: Target,
  work: (session: Session) => Promise<Result>,
): Promise<Result> {
  const replica = (await readReplica(target))?.isUsed && poolOfReplica(target);
  if (!replica) return poolOf(target).look(work);
  return replica.look(work).catch((error: unknown) => {
    const { reason } = dialectOf(target).driver.explainError(error);
    const isGone = toProblem(error).code === "unexpected" ? reason === "connection-lost" : true;
    if (!isGone) throw error;
    return poolOf(target).look(work);
  });
}
