"use server";

import { z } from "zod";
import type { CompareView } from "@/components/compare/compare-view";
import { saveAsMigration } from "@/lib/compare/take-changes";
import { type Outcome, outcomeOf } from "@/lib/core/errors";
import { parseInput } from "../_server/input";
import { currentProject } from "../_server/project";
import { reopenView } from "../compare/query";

/** Gives the paths of the new files. */
export async function saveMigration(given: CompareView, name: string): Promise<Outcome<string[]>> {
  return outcomeOf(async () => {
    const { pair, choice } = await reopenView(given);
    return saveAsMigration(currentProject(), pair, choice, parseInput(z.string(), name));
  });
}
