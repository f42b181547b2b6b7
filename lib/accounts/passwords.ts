import { randomUUID } from "node:crypto";
import { hashPassword, verifyPassword } from "better-auth/crypto";
import { and, eq } from "drizzle-orm";
import { recordAudit } from "@/lib/audit/record";
import type { Actor } from "@/lib/auth/actor";
import { refusal, usageError } from "@/lib/core/errors";
import { logins, sessions } from "@/lib/store/account-tables";
import type { Transaction } from "@/lib/store/store";
import { limitAttempts } from "./attempts";
import { type Caller, signInAs } from "./sign-in";

const SHORTEST = 12;
const LONGEST = 128;

/** better-auth's name for signing in by password. */
const CREDENTIAL = "credential";

export function hashOfNewPassword(password: string): Promise<string> {
  if (password.length >= SHORTEST && password.length <= LONGEST) return hashPassword(password);
  throw usageError("bad_password", `A password must have ${SHORTEST} to ${LONGEST} characters.`);
}

/** Also signs the account out everywhere. With no hash, it is left with no password. */
export async function replacePassword(
  tx: Transaction,
  userId: string,
  hash: string | undefined,
): Promise<void> {
  await tx.delete(sessions).where(eq(sessions.userId, userId));
  await tx.delete(logins).where(passwordOf(userId));
  if (!hash) return;
  await tx
    .insert(logins)
    .values({ id: randomUUID(), userId, providerId: CREDENTIAL, accountId: userId, password: hash });
}

export async function changePassword(
  caller: Caller,
  actor: Actor,
  old: string,
  wanted: string,
): Promise<void> {
  const { store, client } = caller;
  const userId = actor.userId ?? "";
  const hash = await hashOfNewPassword(wanted);
  const [login] = await store.db.select().from(logins).where(passwordOf(userId));
  await limitAttempts(store, { account: userId, client }, async () => {
    if (login?.password && (await verifyPassword({ hash: login.password, password: old }))) return;
    throw refusal(
      "wrong_password",
      "The present password is wrong.",
      "If you have none, ask an admin for a link.",
    );
  });
  await store.db.transaction(async (tx) => {
    await replacePassword(tx, userId, hash);
    await recordAudit(tx, actor, { action: "account.password_changed", summary: "changed their password" });
  });
  await signInAs(caller, userId);
}

function passwordOf(userId: string) {
  return and(eq(logins.userId, userId), eq(logins.providerId, CREDENTIAL));
}
