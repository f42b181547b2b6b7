import { failure } from "@/lib/core/errors";
import { readMigrationSetOrNone, usualHistoryTables } from "@/lib/sources/sources";
import { withLock } from "@/lib/targets/migration-lock";
import { dialectOf, poolOf } from "@/lib/targets/pools";
import { requireLeaveToDestroy, requireUnprotected } from "./safeguards";
import { recordDeed, type Task } from "./task";

export const truncate: Task = async (context, input) => {
  const { project } = context;
  const { target } = input;
  requireUnprotected(project, target);
  await requireLeaveToDestroy(project, input, "empties every table of");

  const { schema, rows, driver } = dialectOf(target);
  const { source } = readMigrationSetOrNone(project.root, target.database);
  const omissions = { tables: usualHistoryTables([target.database]) };
  const tables = schema.outline(
    await poolOf(target).look((session) => schema.introspect(session, omissions)),
  );
  await poolOf(target).pin((session) =>
    withLock(session, target, source, async () => {
      for (const sql of rows.truncate(tables)) {
        await session.execute(sql).catch((error: unknown) => {
          const { message } = driver.explainError(error);
          throw failure("truncate_failed", `${target.name} was not emptied, or only in part: ${message}`);
        });
      }
    }),
  );
  await recordDeed(context, target, "truncated");
  return [`Emptied the tables of ${target.name}. Its history stays.`];
};
