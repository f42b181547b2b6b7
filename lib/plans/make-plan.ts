import { setTimeout as sleep } from "node:timers/promises";
import type { Context } from "@/lib/auth/context";
import { type PlanInput, startPlan } from "./start-plan";
import { getPlan, getPlanEntry, type StoredPlan } from "./stored-plan";

const POLL_MS = 300;

/** Starts a plan and waits for it. Undefined when there is nothing to do. */
export async function makePlan(context: Context, input: PlanInput): Promise<StoredPlan | undefined> {
  const started = await startPlan(context, input);
  if (!started) return undefined;
  await started.ended;
  // Another process may be rehearsing the very same.
  while ((await getPlanEntry(context, started.id)).status === "rehearsing") await sleep(POLL_MS);
  return getPlan(context, started.id);
}
