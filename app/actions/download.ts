"use server";

import { takeBundle } from "@/lib/bundles/take-bundle";
import type { Outcome } from "@/lib/core/errors";
import { getPlan } from "@/lib/plans/stored-plan";
import { parseInput, rowId } from "../_server/input";
import { act } from "../_server/respond";

/** Gives the path of the zip. */
export async function download(planId: number): Promise<Outcome<string>> {
  return act(async (context) => {
    const { id } = await takeBundle(context, await getPlan(context, parseInput(rowId, planId)));
    return `/api/bundles/${id}`;
  });
}
