"use server";

import { takeBundle } from "@/lib/bundles/take-bundle";
import { type Outcome, outcomeOf } from "@/lib/core/errors";
import { getPlan } from "@/lib/plans/stored-plan";
import { parseInput, rowId } from "../_server/input";
import { currentContext } from "../_server/project";

/** Gives the path of the zip. */
export async function download(planId: number): Promise<Outcome<string>> {
  return outcomeOf(async () => {
    const context = await currentContext();
    const { id } = await takeBundle(context, await getPlan(context, parseInput(rowId, planId)));
    return `/api/bundles/${id}`;
  });
}
