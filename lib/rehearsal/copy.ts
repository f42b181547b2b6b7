import type { Project } from "@/lib/config/project";
import type { Pool } from "@/lib/connections/pool";
import { openingOf } from "@/lib/core/excerpt";
import type { ReportProgress } from "@/lib/core/progress";
import { oneLine } from "@/lib/core/words";
import type { Dialect } from "@/lib/dialects/dialect";
import type { Snapshot } from "@/lib/schema/snapshot";
import type { ScratchCopy } from "@/lib/sources/source";
import { readPlannedSchema, type Survey } from "@/lib/targets/survey";
import { scratchUnavailable, withScratchDatabase } from "./scratch-database";

/** Lends a throwaway copy of a target's schema and history. It holds none of the target's rows. */
export function withCopy<Result>(
  project: Project,
  survey: Survey,
  report: ReportProgress,
  work: (copy: ScratchCopy) => Promise<Result>,
): Promise<Result> {
  const { target, dialect, source, history, likeness } = survey;
  report({ stage: "Starting a scratch server" });
  const request = { project, dialect, like: likeness, name: target.address.database };

  return withScratchDatabase(request, async ({ address, pool }) => {
    report({ stage: "Copying the schema" });
    const historyRows = source.writeHistory(dialect, history.sqlName, history.entries);
    await buildSchema(dialect, pool, survey.wholeSchema, historyRows);
    const snapshot = () => pool.look((session) => readPlannedSchema(session, target, source));
    return work({ address, pool, snapshot });
  });
}

/** Builds a schema, read without its owners, in an empty scratch database. */
export async function buildSchema(
  dialect: Dialect,
  pool: Pool,
  schema: Snapshot,
  afterwards: readonly string[] = [],
): Promise<void> {
  const empty = await pool.look((session) => dialect.schema.introspect(session, { owners: true }));
  const statements = [...dialect.schema.migrate(empty, schema).map(({ sql }) => sql), ...afterwards];
  await pool.pin(async (session) => {
    for (const sql of statements) {
      await session.execute(sql).catch((error: unknown) => {
        throw copyFailure(dialect, sql, error);
      });
    }
  });
}

function copyFailure(dialect: Dialect, sql: string, error: unknown): Error {
  const { message } = dialect.driver.explainError(error);
  const cause =
    dialect.scratch.lackIn(message)?.of === "extension"
      ? "The scratch server lacks an extension that the target's schema uses"
      : "The target's schema could not be copied to scratch";
  return scratchUnavailable(dialect, `${cause}: ${oneLine(message)} (in ${oneLine(openingOf(sql))})`);
}
