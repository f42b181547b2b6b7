import { databaseExists, dropDatabase } from "@/lib/targets/database";
import { requireLeaveToDestroy, requireUnprotected } from "./safeguards";
import { recordDeed, type Task } from "./task";

export const drop: Task = async (context, input) => {
  const { target } = input;
  const { name, address } = target;
  requireUnprotected(context.project, target);
  if (!(await databaseExists(target))) return [`${name} has no database to drop.`];

  await requireLeaveToDestroy(context.project, input, "drops");
  await dropDatabase(target);
  await recordDeed(context, target, "dropped");
  return [`Dropped the database ${address.database} of ${name}.`];
};
