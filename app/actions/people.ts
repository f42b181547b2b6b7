"use server";

import { z } from "zod";
import { invite, newPasswordLink, revokeLink } from "@/lib/accounts/links";
import { setDisabled, setRoles } from "@/lib/accounts/people";
import type { Outcome } from "@/lib/core/errors";
import { ROLES } from "@/lib/core/roles";
import type { Grant } from "@/lib/store/account-tables";
import { parseInput, rowId } from "../_server/input";
import { act } from "../_server/respond";
import { environment } from "../_server/shapes";

const grantList = z.array(z.object({ environment, role: z.enum(ROLES) })).max(1000);
const userId = z.string().regex(/^[\w-]+$/);

/** Gives the link to pass on. */
export async function invitePerson(email: string, grants: Grant[]): Promise<Outcome<string>> {
  return act((context) => invite(context, parseInput(z.string(), email), parseInput(grantList, grants)));
}

/** Gives the link to pass on. */
export async function resetPassword(email: string): Promise<Outcome<string>> {
  return act((context) => newPasswordLink(context, parseInput(z.string(), email)));
}

export async function removeLink(id: number): Promise<Outcome<void>> {
  return act((context) => revokeLink(context, parseInput(rowId, id)));
}

export async function changeRoles(id: string, grants: Grant[]): Promise<Outcome<void>> {
  return act((context) => setRoles(context, parseInput(userId, id), parseInput(grantList, grants)));
}

export async function disablePerson(id: string, isDisabled: boolean): Promise<Outcome<void>> {
  return act((context) => setDisabled(context, parseInput(userId, id), parseInput(z.boolean(), isDisabled)));
}
