import { randomBytes } from "node:crypto";
import { and, eq, gt, isNull, sql } from "drizzle-orm";
import { refusal } from "@/lib/core/errors";
import { sha256 } from "@/lib/core/hash";
import { grants, tokens, users } from "@/lib/store/account-tables";
import type { Store } from "@/lib/store/store";
import { type Actor, nameOf } from "./actor";
import { narrowed, rightsOf } from "./rights";

export const NOT_SIGNED_IN = "not_signed_in";

/** For a link or a token. With this much chance in it, a plain hash is as good as a slow one. */
export function newSecret(prefix = ""): { secret: string; hash: string } {
  const secret = prefix + randomBytes(32).toString("base64url");
  return { secret, hash: sha256(secret) };
}

/** Read afresh each time, so that a role that is taken away is gone at once. None for a disabled account. */
export async function actorOfUser({ db }: Store, userId: string): Promise<Actor | undefined> {
  const [user] = await db
    .select()
    .from(users)
    .where(and(eq(users.id, userId), isNull(users.disabledAt)));
  if (!user) return undefined;
  const held = await db.select().from(grants).where(eq(grants.userId, userId));
  return { userId, name: nameOf(user), via: "dashboard", rights: rightsOf(held) };
}

export async function actorOfToken(store: Store, secret: string): Promise<Actor> {
  const [token] = await store.db
    .update(tokens)
    .set({ usedAt: sql`now()` })
    .where(and(eq(tokens.hash, sha256(secret)), isNull(tokens.revokedAt), gt(tokens.expiresAt, sql`now()`)))
    .returning();
  const owner = token && (await actorOfUser(store, token.userId));
  if (!token || !owner) {
    throw refusal(
      NOT_SIGNED_IN,
      "The token is missing, unknown, expired or revoked.",
      "Make one under Account in the dashboard, and put it in SIGNALBOX_TOKEN.",
    );
  }
  return {
    ...owner,
    via: `token ${token.name}`,
    rights: narrowed(owner.rights, token.scopes, token.environment),
  };
}
