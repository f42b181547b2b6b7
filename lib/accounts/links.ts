import { and, asc, eq, gt, inArray, sql } from "drizzle-orm";
import { recordAudit } from "@/lib/audit/record";
import type { Visit } from "@/lib/auth/context";
import { newSecret } from "@/lib/auth/identify";
import { requireAdmin } from "@/lib/auth/permissions";
import { EVERYWHERE } from "@/lib/auth/rights";
import { refusal, usageError } from "@/lib/core/errors";
import { dashboardUrl, paths } from "@/lib/core/links";
import { type Grant, links, users } from "@/lib/store/account-tables";
import type { Store, Transaction } from "@/lib/store/store";
import { describeGrants } from "./grant-words";
import { hasAdmin, lockAccounts } from "./people";

export type Link = typeof links.$inferSelect;

const HOURS: Readonly<Record<Link["kind"], number>> = {
  "first-admin": 24,
  invitation: 7 * 24,
  "new-password": 24,
  demo: 30 * 24,
};

export function typedEmail(typed: string): string {
  const email = typed.trim().toLowerCase();
  if (email.length <= 254 && /^[\w.+'-]+@[a-z\d-]+(?:\.[a-z\d-]+)+$/.test(email)) return email;
  throw usageError("bad_email", "That is not an email address.", "Write it like name@example.com.");
}

/** Gives its URL, which cannot be had again. An earlier link for the same person stops working. */
export async function insertLink(
  tx: Transaction,
  link: Pick<Link, "kind" | "email" | "grants"> & { madeBy?: string },
): Promise<string> {
  const { secret, hash } = newSecret();
  await tx.delete(links).where(link.email ? eq(links.email, link.email) : eq(links.kind, link.kind));
  await tx
    .insert(links)
    .values({ ...link, hash, expiresAt: sql`now() + make_interval(hours => ${HOURS[link.kind]})` });
  return dashboardUrl() + paths.link(secret);
}

/** None once there is an admin. */
export function firstAdminLink({ db }: Store): Promise<string | undefined> {
  return db.transaction(async (tx) => {
    await lockAccounts(tx);
    if (await hasAdmin(tx)) return undefined;
    return insertLink(tx, {
      kind: "first-admin",
      email: null,
      grants: [{ environment: EVERYWHERE, role: "admin" }],
    });
  });
}

export async function invite({ store, actor }: Visit, typed: string, grants: Grant[]): Promise<string> {
  requireAdmin(actor);
  const email = typedEmail(typed);
  return store.db.transaction(async (tx) => {
    if ((await tx.$count(users, eq(users.email, email))) > 0) {
      throw refusal("account_exists", `${email} has an account already.`, "Change its roles instead.");
    }
    const url = await insertLink(tx, { kind: "invitation", email, grants, madeBy: actor.userId });
    await recordAudit(tx, actor, {
      action: "link.made",
      summary: `invited ${email} as ${describeGrants(grants)}`,
    });
    return url;
  });
}

export async function newPasswordLink({ store, actor }: Visit, typed: string): Promise<string> {
  requireAdmin(actor);
  const email = typedEmail(typed);
  return store.db.transaction(async (tx) => {
    const [user] = await tx.select().from(users).where(eq(users.email, email));
    if (!user || user.disabledAt)
      throw usageError("not_found", `${email} has no account, or a disabled one.`);
    const url = await insertLink(tx, { kind: "new-password", email, grants: [], madeBy: actor.userId });
    await recordAudit(tx, actor, {
      action: "link.made",
      summary: `made a link that sets the password of ${email}`,
    });
    return url;
  });
}

export async function listLinks({ store, actor }: Visit): Promise<Omit<Link, "hash">[]> {
  requireAdmin(actor);
  const isOpen = and(inArray(links.kind, ["invitation", "new-password"]), gt(links.expiresAt, sql`now()`));
  const rows = await store.db.select().from(links).where(isOpen).orderBy(asc(links.email));
  return rows.map(({ hash: _, ...link }) => link);
}

export async function revokeLink({ store, actor }: Visit, id: number): Promise<void> {
  requireAdmin(actor);
  await store.db.transaction(async (tx) => {
    const [link] = await tx.delete(links).where(eq(links.id, id)).returning();
    if (link)
      await recordAudit(tx, actor, { action: "link.revoked", summary: `revoked the link for ${link.email}` });
  });
}
