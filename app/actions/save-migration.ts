"use server";

import { z } from "zod";
import type { CompareView } from "@/components/compare/compare-view";
import type { Outcome } from "@/lib/core/errors";
import { saveChanges } from "@/lib/plans/save-changes";
import { reopenView } from "../_server/compare-query";
import { parseInput } from "../_server/input";
import { act } from "../_server/respond";

/** Gives the paths of the new files. */
export async function saveMigration(given: CompareView, name: string): Promise<Outcome<string[]>> {
  return act(async (context) => {
    const { pair, choice } = await reopenView(context, given);
    return saveChanges(context, pair, choice, parseInput(z.string(), name));
  });
}
