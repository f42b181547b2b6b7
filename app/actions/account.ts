"use server";

import { z } from "zod";
import { changePassword } from "@/lib/accounts/passwords";
import { makeToken, revokeToken, type TokenInput } from "@/lib/accounts/tokens";
import type { Outcome } from "@/lib/core/errors";
import { SCOPES } from "@/lib/core/roles";
import { currentCaller } from "../_server/context";
import { parseInput, rowId } from "../_server/input";
import { act } from "../_server/respond";
import { environment } from "../_server/shapes";

const tokenShape = z.object({
  name: z.string(),
  scopes: z.array(z.enum(SCOPES)),
  environment,
  days: z.number(),
});
const password = z.string().max(1000);

export async function setPassword(old: string, wanted: string): Promise<Outcome<void>> {
  return act(async ({ actor }) =>
    changePassword(await currentCaller(), actor, parseInput(password, old), parseInput(password, wanted)),
  );
}

export async function addToken(input: TokenInput): Promise<Outcome<string>> {
  return act((context) => makeToken(context, parseInput(tokenShape, input)));
}

export async function removeToken(id: number): Promise<Outcome<void>> {
  return act((context) => revokeToken(context, parseInput(rowId, id)));
}
