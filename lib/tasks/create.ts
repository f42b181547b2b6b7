import { createDatabase, databaseExists } from "@/lib/targets/database";
import { recordDeed, type Task } from "./task";

/** Also for a protected target: until its database exists, nothing can be planned for it. */
export const create: Task = async (context, { target }) => {
  const { name, address } = target;
  if (await databaseExists(target)) return [`${name} has its database ${address.database} already.`];
  await createDatabase(target);
  await recordDeed(context, target, "created");
  return [`Created the database ${address.database} for ${name}.`];
};
