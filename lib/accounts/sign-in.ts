import { isAPIError } from "better-auth/api";
import type { Actor } from "@/lib/auth/actor";
import { actorOfUser } from "@/lib/auth/identify";
import { failure, refusal } from "@/lib/core/errors";
import { paths } from "@/lib/core/links";
import { storable } from "@/lib/core/typed-text";
import type { Store } from "@/lib/store/store";
import { limitAttempts } from "./attempts";
import { gatekeeperOf, PROVIDER } from "./gatekeeper";

/** A request from a browser. */
export interface Caller {
  readonly store: Store;
  readonly headers: Headers;
  /** The address that it came from. */
  readonly client: string;
}

export async function actorOfSession({ store, headers }: Caller): Promise<Actor | undefined> {
  const { api } = await gatekeeperOf(store);
  const session = await api.getSession({ headers });
  return session ? actorOfUser(store, session.user.id) : undefined;
}

export async function signInWithPassword(
  caller: Caller,
  typedEmail: string,
  password: string,
): Promise<void> {
  const { store, headers, client } = caller;
  const { api } = await gatekeeperOf(store);
  const email = storable(typedEmail).trim().toLowerCase();
  await limitAttempts(store, { account: email, client }, async () => {
    await api.signInEmail({ headers, body: { email, password } }).catch((error: unknown) => {
      if (!isAPIError(error)) throw error;
      throw refusal(
        "wrong_password",
        "The email address or the password is wrong, or the account is disabled.",
      );
    });
  });
}

/** Gives the provider's page to go to. */
export async function signInWithProvider({ store, headers }: Caller, next: string): Promise<string> {
  const { api } = await gatekeeperOf(store);
  const body = {
    provider: PROVIDER,
    callbackURL: next,
    errorCallbackURL: paths.signIn(),
    disableRedirect: true,
  };
  const started = await api.signInSocial({ headers, body }).catch(() => undefined);
  if (started?.url) return started.url;
  throw failure(
    "provider_unavailable",
    "The identity provider did not answer.",
    "Try again. If it goes on, an admin should check SIGNALBOX_OIDC_ISSUER.",
  );
}

export async function signInAs({ store, headers }: Caller, userId: string): Promise<void> {
  const { api } = await gatekeeperOf(store);
  await api.startSession({ headers, body: { userId } });
}

export async function signOut({ store, headers }: Caller): Promise<void> {
  const { api } = await gatekeeperOf(store);
  await api.signOut({ headers });
}
