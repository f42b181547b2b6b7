import { and, eq, gt, sql } from "drizzle-orm";
import { recordAudit } from "@/lib/audit/record";
import { nameOf } from "@/lib/auth/actor";
import { refusal } from "@/lib/core/errors";
import { sha256 } from "@/lib/core/hash";
import { typedLine } from "@/lib/core/typed-text";
import { links, users } from "@/lib/store/account-tables";
import type { Store, Transaction } from "@/lib/store/store";
import { type Link, typedEmail } from "./links";
import { oidcSettings } from "./oidc-settings";
import { hashOfNewPassword, replacePassword } from "./passwords";
import { hasAdmin, insertPerson, lockAccounts } from "./people";
import { type Caller, signInAs } from "./sign-in";

/** What the holder of a link fills in. Each kind reads only what it needs. */
export interface LinkForm {
  readonly name: string;
  readonly email: string;
  readonly password: string;
}

/** Looking does not use it up: a chat program may fetch it for a preview. */
export async function openLink(db: Store["db"] | Transaction, secret: string): Promise<Link> {
  const isIt = and(eq(links.hash, sha256(secret)), gt(links.expiresAt, sql`now()`));
  const [link] = await db.select().from(links).where(isIt);
  if (link) return link;
  throw spent();
}

export async function redeemLink(caller: Caller, secret: string, form: LinkForm): Promise<void> {
  const { db } = caller.store;
  const { kind } = await openLink(db, secret);
  const needsNone = kind === "demo" || (form.password === "" && oidcSettings() !== undefined);
  const hash = needsNone ? undefined : await hashOfNewPassword(form.password);

  const userId = await db.transaction(async (tx) => {
    await lockAccounts(tx);
    const link = await openLink(tx, secret);
    // The demo's links work again and again, so that one person can go back and forth.
    if (link.kind === "demo") return (await userOf(tx, link)).id;
    await tx.delete(links).where(eq(links.id, link.id));
    return link.kind === "new-password" ? renewPassword(tx, link, hash) : join(tx, link, form, hash);
  });
  await signInAs(caller, userId);
}

async function join(tx: Transaction, link: Link, form: LinkForm, hash: string | undefined): Promise<string> {
  if (link.kind === "first-admin" && (await hasAdmin(tx))) throw spent();
  // Without angle brackets, a name cannot pass for someone else's address.
  const name = typedLine("A name", form.name.replace(/[<>]/g, ""));
  const userId = await insertPerson(tx, {
    name,
    email: link.email ?? typedEmail(form.email),
    grants: link.grants,
  });
  await replacePassword(tx, userId, hash);
  return userId;
}

async function renewPassword(tx: Transaction, link: Link, hash: string | undefined): Promise<string> {
  const user = await userOf(tx, link);
  await replacePassword(tx, user.id, hash);
  const deed = { action: "account.password_changed", summary: "set their password, by a link" } as const;
  await recordAudit(tx, { name: nameOf(user), via: "dashboard" }, deed);
  return user.id;
}

async function userOf(tx: Transaction, { email }: Link): Promise<typeof users.$inferSelect> {
  const [user] = await tx
    .select()
    .from(users)
    .where(eq(users.email, email ?? ""));
  if (user && !user.disabledAt) return user;
  throw spent();
}

function spent(): Error {
  return refusal(
    "bad_link",
    "This link has been used, has expired, or was revoked.",
    "Ask an admin for a new one.",
  );
}
