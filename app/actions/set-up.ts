"use server";

import { revalidatePath } from "next/cache";
import { z } from "zod";
import type { Outcome } from "@/lib/core/errors";
import { acceptProposal } from "@/lib/server/set-up";
import { parseInput } from "../_server/input";
import { act } from "../_server/respond";

/** Gives the path of the overview. */
export async function writeConfig(digest: string): Promise<Outcome<string>> {
  return act(async (context) => {
    await acceptProposal(context, parseInput(z.string(), digest));
    revalidatePath("/");
    return "/";
  });
}
