import type PgBoss from "pg-boss";
import { processWide } from "@/lib/core/process-wide";
import { releaseAtEnd } from "@/lib/core/release";
import { exclusively, storeOf } from "@/lib/store/store";

export const QUEUES = { runs: "runs", rollouts: "rollouts", webhooks: "webhooks" } as const;

const queues = processWide("queues", () => new Map<string, Promise<PgBoss>>());

/** pg-boss on the project's store. It follows the store when that is opened again. */
export function queueOf(root: string): Promise<PgBoss> {
  const known = queues.get(root);
  if (known) return known;
  const starting = startQueue(root);
  queues.set(root, starting);
  starting.catch(() => queues.delete(root));
  releaseAtEnd(stopQueues);
  return starting;
}

export async function stopQueues(): Promise<void> {
  const started = [...queues.values()];
  queues.clear();
  await Promise.allSettled(started.map(async (boss) => (await boss).stop({ graceful: false })));
}

async function startQueue(root: string): Promise<PgBoss> {
  const { default: Boss } = await import("pg-boss");
  const executeSql = async (text: string, values: unknown[]) =>
    (await storeOf(root)).pool.query(text, values);
  const boss = new Boss({ db: { executeSql }, schedule: false });
  // It polls, so it takes up again by itself when the store is back.
  boss.on("error", () => {});
  // Two processes that make its tables at once would deadlock.
  await exclusively((await storeOf(root)).pool, async () => {
    await boss.start();
    for (const name of Object.values(QUEUES)) await boss.createQueue(name);
  });
  return boss;
}
