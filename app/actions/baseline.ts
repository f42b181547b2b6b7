"use server";

import { z } from "zod";
import { inBackground } from "@/lib/core/background";
import type { Outcome } from "@/lib/core/errors";
import { paths } from "@/lib/core/links";
import { saveBaseline } from "@/lib/plans/save-baseline";
import { startPlan } from "@/lib/plans/start-plan";
import { parseInput } from "../_server/input";
import { act } from "../_server/respond";

/** Gives the path of the plan that marks the new migration as applied. */
export async function makeBaseline(given: string): Promise<Outcome<string>> {
  return act(async (context) => {
    const target = parseInput(z.string(), given);
    await saveBaseline(context, target);
    const started = await startPlan(context, { target, request: { origin: "mark" } });
    if (!started) return paths.target(target);
    inBackground(started.ended);
    return paths.plan(started.id);
  });
}
