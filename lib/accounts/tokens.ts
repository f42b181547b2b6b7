import { and, desc, eq, gt, isNull, sql } from "drizzle-orm";
import { recordAudit } from "@/lib/audit/record";
import type { Visit } from "@/lib/auth/context";
import { newSecret } from "@/lib/auth/identify";
import { isAdmin } from "@/lib/auth/permissions";
import type { Scope } from "@/lib/auth/rights";
import { usageError } from "@/lib/core/errors";
import { typedLine } from "@/lib/core/typed-text";
import { listOf } from "@/lib/core/words";
import { tokens, users } from "@/lib/store/account-tables";
import { describeEnvironment } from "./grant-words";

export interface TokenInput {
  readonly name: string;
  readonly scopes: readonly Scope[];
  readonly environment: string;
  readonly days: number;
}

export interface TokenEntry extends Omit<typeof tokens.$inferSelect, "hash"> {
  readonly owner: string;
}

/** Lets a scanner for leaked secrets know one. */
const PREFIX = "sbx_";
const MOST_DAYS = 366;

/** Gives the token, which cannot be had again. It never does more than its owner may at the time. */
export async function makeToken({ store, actor }: Visit, input: TokenInput): Promise<string> {
  const { environment, days } = input;
  const [name, scopes] = [typedLine("A token's name", input.name), [...new Set(input.scopes)]];
  if (scopes.length === 0 || !Number.isInteger(days) || days < 1 || days > MOST_DAYS) {
    throw usageError("bad_token", `A token needs a scope, and a life of 1 to ${MOST_DAYS} days.`);
  }
  const { secret, hash } = newSecret(PREFIX);
  await store.db.transaction(async (tx) => {
    const expiresAt = sql`now() + make_interval(days => ${days})`;
    await tx
      .insert(tokens)
      .values({ userId: actor.userId ?? "", name, hash, scopes, environment, expiresAt });
    const summary = `made the token ${name}, to ${listOf(scopes)} in ${describeEnvironment(environment)}`;
    await recordAudit(tx, actor, { action: "token.made", summary, details: { days } });
  });
  return secret;
}

/** Those that still work: one's own, and everyone's for an admin. */
export async function listTokens(visit: Visit): Promise<TokenEntry[]> {
  const rows = await visit.store.db
    .select({ token: tokens, owner: users.email })
    .from(tokens)
    .innerJoin(users, eq(users.id, tokens.userId))
    .where(inReach(visit))
    .orderBy(desc(tokens.id));
  return rows.map(({ token: { hash: _, ...token }, owner }) => ({ ...token, owner }));
}

export async function revokeToken(visit: Visit, id: number): Promise<void> {
  await visit.store.db.transaction(async (tx) => {
    const isIt = and(eq(tokens.id, id), inReach(visit));
    const [token] = await tx.update(tokens).set({ revokedAt: sql`now()` }).where(isIt).returning();
    if (!token) throw usageError("not_found", "You have no such token.", "Reload the page.");
    await recordAudit(tx, visit.actor, {
      action: "token.revoked",
      summary: `revoked the token ${token.name}`,
      details: { id },
    });
  });
}

function inReach({ actor }: Visit) {
  const isOwn = isAdmin(actor) ? undefined : eq(tokens.userId, actor.userId ?? "");
  return and(isOwn, isNull(tokens.revokedAt), gt(tokens.expiresAt, sql`now()`));
}
