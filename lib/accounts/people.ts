import { randomUUID } from "node:crypto";
import { and, asc, eq, isNull, notInArray, sql } from "drizzle-orm";
import { recordAudit } from "@/lib/audit/record";
import { nameOf } from "@/lib/auth/actor";
import type { Visit } from "@/lib/auth/context";
import { requireAdmin } from "@/lib/auth/permissions";
import { EVERYWHERE } from "@/lib/auth/rights";
import { refusal, usageError } from "@/lib/core/errors";
import { groupBy } from "@/lib/core/group-by";
import { type Grant, grants, links, sessions, users } from "@/lib/store/account-tables";
import type { Transaction } from "@/lib/store/store";
import { describeGrants, distinctGrants } from "./grant-words";

export interface Person {
  readonly id: string;
  readonly name: string;
  readonly email: string;
  readonly isDisabled: boolean;
  readonly grants: readonly Grant[];
}

const CHANGING_ACCOUNTS = 0x5342_4143;

export async function listPeople({ store: { db }, actor }: Visit): Promise<Person[]> {
  requireAdmin(actor);
  const held = groupBy(await db.select().from(grants), ({ userId }) => [userId]);
  const rows = await db.select().from(users).orderBy(asc(users.email));
  return rows.map(({ id, name, email, disabledAt }) => {
    return { id, name, email, isDisabled: disabledAt !== null, grants: distinctGrants(held.get(id) ?? []) };
  });
}

export async function ownGrants({ store, actor }: Visit): Promise<Grant[]> {
  return distinctGrants(
    await store.db
      .select()
      .from(grants)
      .where(eq(grants.userId, actor.userId ?? "")),
  );
}

/** Held to the end of the transaction, so that two admins cannot each remove the other. */
export async function lockAccounts(tx: Transaction): Promise<void> {
  await tx.execute(sql`SELECT pg_advisory_xact_lock(${CHANGING_ACCOUNTS})`);
}

export async function hasAdmin(tx: Transaction): Promise<boolean> {
  return (await adminsIn(tx)).length > 0;
}

function adminsIn(tx: Transaction) {
  return tx
    .select({ id: users.id })
    .from(users)
    .innerJoin(grants, eq(grants.userId, users.id))
    .where(and(isNull(users.disabledAt), eq(grants.role, "admin"), eq(grants.environment, EVERYWHERE)));
}

/** Gives the new account's id. */
export async function insertPerson(
  tx: Transaction,
  person: Pick<Person, "name" | "email" | "grants">,
): Promise<string> {
  const { name, email } = person;
  const id = randomUUID();
  // Verified, in that an admin chose the address. better-auth joins no identity to any other account.
  const made = await tx
    .insert(users)
    .values({ id, name, email, emailVerified: true })
    .onConflictDoNothing()
    .returning();
  if (made.length === 0)
    throw refusal("account_exists", `${email} has an account already.`, "Sign in to that one.");
  await insertGrants(tx, id, person.grants);
  const summary = `made their account, as ${describeGrants(person.grants)}`;
  await recordAudit(tx, { name: nameOf(person), via: "dashboard" }, { action: "account.created", summary });
  return id;
}

export function setRoles(visit: Visit, userId: string, wanted: readonly Grant[]): Promise<void> {
  return changePerson(visit, userId, async (tx, person) => {
    await tx.delete(grants).where(eq(grants.userId, userId));
    await insertGrants(tx, userId, wanted);
    const summary = `made ${nameOf(person)} ${describeGrants(wanted)}`;
    await recordAudit(tx, visit.actor, {
      action: "account.roles_changed",
      summary,
      details: { grants: wanted },
    });
  });
}

/** A disabled account is signed out, and its tokens and approvals stop counting. */
export function setDisabled(visit: Visit, userId: string, isDisabled: boolean): Promise<void> {
  return changePerson(visit, userId, async (tx, person) => {
    await tx
      .update(users)
      .set({ disabledAt: isDisabled ? sql`now()` : null })
      .where(eq(users.id, userId));
    if (isDisabled) {
      await tx.delete(sessions).where(eq(sessions.userId, userId));
      await tx.delete(links).where(eq(links.email, person.email));
    }
    const verb = isDisabled ? "disabled" : "enabled";
    await recordAudit(tx, visit.actor, { action: `account.${verb}`, summary: `${verb} ${nameOf(person)}` });
  });
}

async function changePerson(
  { store, actor }: Visit,
  userId: string,
  change: (tx: Transaction, person: typeof users.$inferSelect) => Promise<void>,
): Promise<void> {
  requireAdmin(actor);
  await store.db.transaction(async (tx) => {
    await lockAccounts(tx);
    const [person] = await tx.select().from(users).where(eq(users.id, userId));
    if (!person) throw usageError("not_found", "There is no such account.", "Reload the page.");
    await change(tx, person);
    // Otherwise a former admin could come back by an invitation that they had kept.
    await tx.delete(links).where(and(eq(links.madeBy, userId), notInArray(links.madeBy, adminsIn(tx))));
    if (await hasAdmin(tx)) return;
    throw refusal(
      "last_admin",
      "That would leave no admin. Nothing was changed.",
      "Make someone else an admin first.",
    );
  });
}

async function insertGrants(tx: Transaction, userId: string, wanted: readonly Grant[]): Promise<void> {
  if (wanted.length > 0)
    await tx.insert(grants).values(distinctGrants(wanted).map((grant) => ({ ...grant, userId })));
}
