import type { Project } from "@/lib/config/project";
import type { Pool } from "@/lib/connections/pool";
import type { Session } from "@/lib/connections/session";
import { refusal } from "@/lib/core/errors";
import { openingOf } from "@/lib/core/excerpt";
import type { ReportProgress } from "@/lib/core/progress";
import { oneLine } from "@/lib/core/words";
import type { Dialect } from "@/lib/dialects/dialect";
import type { Snapshot } from "@/lib/schema/snapshot";
import { TELLTALE_ID } from "@/lib/sources/row-dependence";
import type { ScratchCopy } from "@/lib/sources/source";
import { ledgerOf } from "@/lib/targets/history";
import { readPlannedSchema, type Survey } from "@/lib/targets/survey";
import { type CopiedTable, evaluate } from "./copied-rows";
import { scratchUnavailable, withScratchDatabase } from "./scratch-database";

/** Lends a throwaway copy of a target's schema and history. Of the target's rows it holds only those in `rows`. */
export function withCopy<Result>(
  project: Project,
  survey: Survey & { readonly rows?: readonly CopiedTable[] },
  report: ReportProgress,
  work: (copy: ScratchCopy) => Promise<Result>,
): Promise<Result> {
  const { target, dialect, source, likeness, wholeSchema, rows = [] } = survey;
  report({ stage: "Starting a scratch server" });
  const request = { project, dialect, like: likeness, name: target.address.database };

  return withScratchDatabase(request, async ({ address, pool }) => {
    report({ stage: "Copying the schema" });
    if (rows.length > 0) await buildWithRows(dialect, pool, wholeSchema, rows);
    await buildSchema(dialect, pool, wholeSchema, ledgerOf(survey).copy());
    await handOver(dialect, pool, target.afterConnect, wholeSchema);
    const snapshot = () => pool.look((session) => readPlannedSchema(session, target, source));
    return work({ address, pool, snapshot });
  });
}

/** A target that takes on a role runs its migrations as that role, which on scratch would own nothing. */
export async function handOver(
  dialect: Dialect,
  pool: Pool,
  setup: readonly string[],
  live?: Snapshot,
): Promise<void> {
  if (setup.length === 0) return;
  await pool.pin((session) =>
    dialect.scratch.handOver(session, setup, live).catch((error: unknown) => {
      const { message } = dialect.driver.explainError(error);
      throw scratchUnavailable(
        dialect,
        `The copy could not be given to the target's role: ${oneLine(message)}`,
      );
    }),
  );
}

/** All but the triggers, which would fire for each row. */
async function buildWithRows(
  dialect: Dialect,
  pool: Pool,
  schema: Snapshot,
  tables: readonly CopiedTable[],
): Promise<void> {
  const objects = schema.objects.filter(({ kind }) => kind !== "trigger");
  await buildSchema(dialect, pool, { ...schema, objects });
  await pool.pin(async (session) => {
    try {
      for (const sql of [...dialect.rows.loading, ...tables.flatMap(({ inserts }) => inserts)])
        await session.execute(sql);
    } catch (error) {
      const { message } = dialect.driver.explainError(error);
      throw scratchUnavailable(dialect, `The rows could not be put on scratch: ${oneLine(message)}`);
    }
    await dialect.scratch.advanceCounters(session, TELLTALE_ID);
    for (const table of tables) await requireAllThere(session, table);
  });
}

/** Rows that are read both through a table and through its parent would be there twice. */
async function requireAllThere(session: Session, { sqlName, count, guard }: CopiedTable): Promise<void> {
  const found = await evaluate(session, `(SELECT count(*) FROM ${sqlName})`);
  if (found === String(count)) return;
  throw refusal(
    "copy_failed",
    `The copy of ${guard.table} has ${found} rows, and not ${count}. Nothing was changed.`,
  );
}

/** Brings a scratch database to a schema that was read without its owners. */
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
