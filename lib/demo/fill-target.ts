import { join } from "node:path";
import type { Project, Target } from "@/lib/config/project";
import { failure } from "@/lib/core/errors";
import { readTextFile } from "@/lib/core/text-file";
import { selectMigrations } from "@/lib/plans/select-migrations";
import { composeFor, orderFor } from "@/lib/rehearsal/compose";
import { executeSteps } from "@/lib/rehearsal/executor";
import type { Workshop } from "@/lib/sources/source";
import { createDatabase } from "@/lib/targets/database";
import { dialectOf, poolOf } from "@/lib/targets/pools";
import { surveyTarget } from "@/lib/targets/survey";
import { DRIFT, STOPS_AT } from "./scenario";

/** Creates a target's database and gives it its past: migrations, rows and drift. */
export async function fillTarget(project: Project, target: Target): Promise<void> {
  await createDatabase(target);
  await migrate(project, target);
  await runScript(target, readTextFile(join(project.root, target.database.name, "rows.sql")));
  await runScript(target, DRIFT[target.name] ?? "");
}

/** With no rehearsal: a scratch server for each target's past would only make the demo slow to start. */
async function migrate(project: Project, target: Target): Promise<void> {
  const survey = await surveyTarget(project, target);
  const { source, dialect, schema } = survey;
  const selection = selectMigrations(survey, { origin: "migrations", to: STOPS_AT[target.name] });
  const itself: Workshop = {
    withCopy: (work) => work({ address: target.address, pool: poolOf(target), snapshot: async () => schema }),
    lacksRows: async () => false,
    isCopied: () => false,
  };
  const quietly = () => {};
  if (source.perform) return source.perform(orderFor(survey, selection, itself, quietly));

  const { forward } = await composeFor(survey, selection, itself, quietly);
  const failed = await poolOf(target).pin((session) => executeSteps({ session, dialect }, forward));
  if (failed)
    throw failure("demo_failed", `${failed.step.file} failed on ${target.name}: ${failed.error.message}`);
}

function runScript(target: Target, sql: string): Promise<void> {
  return poolOf(target).pin(async (session) => {
    for (const statement of dialectOf(target).split({ sql, file: target.name }))
      await session.execute(statement.sql, statement.input);
  });
}
