import { insertPerson } from "@/lib/accounts/people";
import { makeToken } from "@/lib/accounts/tokens";
import { actorOfUser } from "@/lib/auth/identify";

/** The context of a new account. A role is `admin`, or `admin@staging` for one environment. */
export async function addPerson(context, name, ...roles) {
  const grants = roles.map((written) => {
    const [role, environment = "*"] = written.split("@");
    return { role, environment };
  });
  const person = { name, email: `${name}@example.test`, grants };
  const id = await context.store.db.transaction((tx) => insertPerson(tx, person));
  return { ...context, actor: await actorOfUser(context.store, id) };
}

export function tokenOf(context, scope, environment = "*") {
  return makeToken(context, { name: "test", scopes: [scope], environment, days: 1 });
}
