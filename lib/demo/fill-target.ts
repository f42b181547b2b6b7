import { join } from "node:path";
import type { Address } from "@/lib/config/address";
import type { Project, Target } from "@/lib/config/project";
import { Pool } from "@/lib/connections/pool";
import { failure } from "@/lib/core/errors";
import { readTextFile } from "@/lib/core/text-file";
import { selectMigrations } from "@/lib/plans/select-migrations";
import { composeFor, workshopFor } from "@/lib/rehearsal/compose";
import { executeSteps } from "@/lib/rehearsal/executor";
import { dialectOf, poolOf } from "@/lib/targets/pools";
import { surveyTarget } from "@/lib/targets/survey";
import { DRIFT, ROWS_AFTER, STOPS_AT } from "./scenario";

/** Creates a target's database and gives it its past: migrations, rows and drift. */
export async function fillTarget(project: Project, target: Target, server: Address): Promise<void> {
  const dialect = dialectOf(target);
  const admin = new Pool(dialect.driver, { name: target.name, address: server });
  await admin.pin((session) =>
    session.execute(`CREATE DATABASE ${dialect.quoteName(target.address.database)}`),
  );
  await admin.close();

  await migrate(project, target, ROWS_AFTER);
  await runScript(target, readTextFile(join(project.root, target.database.name, "rows.sql")));
  await migrate(project, target, STOPS_AT[target.name]);
  await runScript(target, DRIFT[target.name] ?? "");
}

/** With no rehearsal: a scratch server for each target's past would only make the demo slow to start. */
async function migrate(project: Project, target: Target, to: string | undefined): Promise<void> {
  const survey = await surveyTarget(project, target);
  const selection = selectMigrations(survey, { origin: "migrations", to });
  const quietly = () => {};
  const { forward } = await composeFor(survey, selection, workshopFor(project, survey, quietly), quietly);
  const failed = await poolOf(target).pin((session) =>
    executeSteps({ session, dialect: survey.dialect }, forward),
  );
  if (failed)
    throw failure("demo_failed", `${failed.step.file} failed on ${target.name}: ${failed.error.message}`);
}

function runScript(target: Target, sql: string): Promise<void> {
  return poolOf(target).pin(async (session) => {
    for (const statement of dialectOf(target).split({ sql, file: target.name }))
      await session.execute(statement.sql);
  });
}
