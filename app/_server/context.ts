import { headers } from "next/headers";
import { cache } from "react";
import { actorOfSession, type Caller } from "@/lib/accounts/sign-in";
import type { Context, Visit } from "@/lib/auth/context";
import { actorOfToken, NOT_SIGNED_IN } from "@/lib/auth/identify";
import { refusal } from "@/lib/core/errors";
import { CLIENT_HEADER } from "@/lib/core/network";
import { openProject, openProjectOrEmpty } from "@/lib/store/open-project";
import { storeOf } from "@/lib/store/store";

export const root = () => process.env.SIGNALBOX_PROJECT ?? ".";

export async function currentCaller(): Promise<Caller> {
  const sent = new Headers(await headers());
  return { store: await storeOf(root()), headers: sent, client: sent.get(CLIENT_HEADER) ?? "" };
}

export const currentVisit = cache(async (): Promise<Visit> => {
  const caller = await currentCaller();
  const actor = await actorOfSession(caller);
  if (actor) return { store: caller.store, actor };
  throw refusal(NOT_SIGNED_IN, "You are not signed in.", "Reload the page, and sign in.");
});

/** The only way for a page to the project, so none can read it for a stranger. An edit needs no restart. */
export const currentContext = cache(async (): Promise<Context> => {
  const visit = await currentVisit();
  return { ...visit, project: await openProjectOrEmpty(root()) };
});

/** For the API, which takes a token and never a cookie. */
export async function tokenContext(): Promise<Context> {
  const { store, headers: sent } = await currentCaller();
  const actor = await actorOfToken(store, sent.get("authorization")?.replace(/^Bearer /i, "") ?? "");
  return { store, actor, project: await openProject(root()) };
}
