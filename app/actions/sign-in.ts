"use server";

// These four are open to strangers. Every other action goes through `act`.
import { z } from "zod";
import { type LinkForm, redeemLink } from "@/lib/accounts/redeem-link";
import { signInWithPassword, signInWithProvider, signOut } from "@/lib/accounts/sign-in";
import { type Outcome, outcomeOf } from "@/lib/core/errors";
import { localPath } from "@/lib/core/links";
import { currentCaller } from "../_server/context";
import { parseInput } from "../_server/input";

const text = z.string().max(1000);
const linkForm = z.object({ name: text, email: text, password: text });

export async function enterByPassword(email: string, password: string): Promise<Outcome<void>> {
  return outcomeOf(async () =>
    signInWithPassword(await currentCaller(), parseInput(text, email), parseInput(text, password)),
  );
}

/** Gives the provider's page to go to. */
export async function enterByProvider(next: string): Promise<Outcome<string>> {
  return outcomeOf(async () => signInWithProvider(await currentCaller(), localPath(parseInput(text, next))));
}

export async function enterByLink(secret: string, form: LinkForm): Promise<Outcome<void>> {
  return outcomeOf(async () =>
    redeemLink(await currentCaller(), parseInput(text, secret), parseInput(linkForm, form)),
  );
}

export async function leave(): Promise<Outcome<void>> {
  return outcomeOf(async () => signOut(await currentCaller()));
}
