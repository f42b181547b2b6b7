import { insertLink } from "@/lib/accounts/links";
import { insertPerson } from "@/lib/accounts/people";
import { EVERYWHERE, type Role } from "@/lib/auth/rights";
import type { Store } from "@/lib/store/store";

const ACCOUNTS: Readonly<Record<string, readonly Role[]>> = {
  author: ["author", "operator"],
  approver: ["approver"],
  admin: ["admin"],
};

/** Makes accounts that have no password. Gives the text with the links that sign in to them. */
export function addAccounts({ db }: Store): Promise<string> {
  return db.transaction(async (tx) => {
    const lines = [
      "Plan shop@production as the author, approve it as the approver, then apply it as the author.",
    ];
    for (const [who, roles] of Object.entries(ACCOUNTS)) {
      const email = `${who}@demo.invalid`;
      await insertPerson(tx, {
        name: `Demo ${who}`,
        email,
        grants: roles.map((role) => ({ role, environment: EVERYWHERE })),
      });
      const link = await insertLink(tx, { kind: "demo", email, grants: [] });
      lines.push(`  Sign in as the ${`${who}:`.padEnd(9)} ${link}`);
    }
    return lines.join("\n");
  });
}
