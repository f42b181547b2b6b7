import { type BetterAuthPlugin, betterAuth } from "better-auth";
import { drizzleAdapter } from "better-auth/adapters/drizzle";
import { APIError, createAuthEndpoint } from "better-auth/api";
import { setSessionCookie } from "better-auth/cookies";
import { nextCookies } from "better-auth/next-js";
import { genericOAuth } from "better-auth/plugins/generic-oauth";
import { z } from "zod";
import { recordAudit } from "@/lib/audit/record";
import { actorOfUser } from "@/lib/auth/identify";
import { sha256 } from "@/lib/core/hash";
import { dashboardUrl, paths } from "@/lib/core/links";
import { processWide } from "@/lib/core/process-wide";
import { logins, sessions, users, verifications } from "@/lib/store/account-tables";
import { sharedSecret } from "@/lib/store/shared-secret";
import type { Store } from "@/lib/store/store";
import { type OidcSettings, oidcSettings } from "./oidc-settings";

export const PROVIDER = "oidc";

const SESSION_SECONDS = 7 * 86_400;

/** better-auth, which keeps sessions, checks passwords and speaks OpenID Connect. */
export type Gatekeeper = ReturnType<typeof configure>;

const gatekeepers = processWide("gatekeepers", () => new WeakMap<Store, Gatekeeper>());

export async function gatekeeperOf(store: Store): Promise<Gatekeeper> {
  const gatekeeper = gatekeepers.get(store) ?? configure(store, await sharedSecret(store, "cookie secret"));
  gatekeepers.set(store, gatekeeper);
  return gatekeeper;
}

function configure(store: Store, secret: string) {
  const oidc = oidcSettings();
  const schema = { user: users, session: sessions, account: logins, verification: verifications };
  return betterAuth({
    baseURL: dashboardUrl(),
    secret,
    database: drizzleAdapter(store.db, { provider: "pg", schema }),
    emailAndPassword: { enabled: true, disableSignUp: true },
    account: { encryptOAuthTokens: true },
    session: { expiresIn: SESSION_SECONDS, disableSessionRefresh: true },
    databaseHooks: { session: { create: { before: ({ userId }) => admit(store, userId) } } },
    onAPIError: { errorURL: paths.signIn() },
    advanced: {
      // Cookies know nothing of ports, so two dashboards on localhost would sign each other out.
      cookiePrefix: `signalbox-${sha256(secret).slice(0, 8)}`,
      useSecureCookies: dashboardUrl().startsWith("https:"),
    },
    // Its limits cover only its own routes. See attempts.ts.
    rateLimit: { enabled: false },
    logger: { level: "error" },
    telemetry: { enabled: false },
    plugins: [byLink(), genericOAuth({ config: oidc ? [providerOf(oidc)] : [] }), nextCookies()],
  });
}

/** Every way of signing in comes through here. */
async function admit(store: Store, userId: string): Promise<void> {
  const actor = await actorOfUser(store, userId);
  if (!actor)
    throw new APIError("UNAUTHORIZED", { code: "account_disabled", message: "This account is disabled." });
  await store.db.transaction((tx) =>
    recordAudit(tx, actor, { action: "account.signed_in", summary: "signed in" }),
  );
}

/** An identity is joined to the account with its email address, if the provider has verified that. */
function providerOf({ issuer, clientId, clientSecret }: OidcSettings) {
  return {
    providerId: PROVIDER,
    discoveryUrl: `${issuer}/.well-known/openid-configuration`,
    clientId,
    clientSecret: clientSecret.reveal(),
    authentication: "basic" as const,
    scopes: ["openid", "email", "profile"],
    pkce: true,
    requireIdTokenVerification: true,
    disableSignUp: true,
  };
}

/** Starts a session for someone who has shown a link. It has no route. */
function byLink() {
  const options = { method: "POST", body: z.object({ userId: z.string() }) } as const;
  const startSession = createAuthEndpoint.serverOnly(options, async (call) => {
    const { internalAdapter } = call.context;
    const user = await internalAdapter.findUserById(call.body.userId);
    if (!user) throw new APIError("UNAUTHORIZED");
    await setSessionCookie(call, { session: await internalAdapter.createSession(user.id), user });
  });
  return { id: "by-link", endpoints: { startSession } } satisfies BetterAuthPlugin;
}
