import { recordAudit } from "@/lib/audit/record";
import type { Context } from "@/lib/auth/context";
import { statementsThatBuild } from "@/lib/compare/dump-schema";
import { occupantsOf } from "@/lib/compare/load-schema";
import { refusal } from "@/lib/core/errors";
import { listOf } from "@/lib/core/words";
import { addMigration } from "@/lib/sources/add-migration";
import { requireMigrations } from "@/lib/sources/sources";
import { type Survey, surveyTarget } from "@/lib/targets/survey";
import { requireMayAddMigration } from "./save-changes";

/** Writes a database's first migration from a target's schema, and gives its paths. The target does not change. */
export async function saveBaseline(context: Context, name: string): Promise<string[]> {
  const { project, store, actor } = context;
  const target = requireMayAddMigration(context, name);
  requireMigrations(target.database);
  const survey = await surveyTarget(project, target);
  requireUntouched(survey);

  const { dialect, schema } = survey;
  const leftOut = schema.notCompared.map((each) => `${each.kind} ${each.name}`);
  const caveat = leftOut.length > 0 ? ` It leaves out ${listOf(leftOut, leftOut.length)}.` : "";
  const remark = `Written by Signalbox, from the schema of ${target.name}.${caveat}`;
  const up = statementsThatBuild(target, schema);
  return store.db.transaction(async (tx) => {
    const files = addMigration(project.root, target.database, "baseline", { dialect, remark, up });
    const summary = `saved ${files[0]}, from the schema as it stands`;
    await recordAudit(tx, actor, { action: "migration.saved", summary, target: target.name });
    return files;
  });
}

function requireUntouched({ target, migrations, history, schema }: Survey): void {
  const { name, database } = target;
  if (migrations.length > 0) {
    throw refusal(
      "has_migrations",
      `${database.name} has migrations already, and a baseline must be the first. Nothing was written.`,
      `To record those that ${name} has: signalbox mark ${name}`,
    );
  }
  if (history.entries.length > 0) {
    throw refusal(
      "has_history",
      `${name} has a history, but the folder has no migrations. Nothing was written.`,
      `Check databases.${database.name}.migrations, or restore the files.`,
    );
  }
  if (occupantsOf(schema).length === 0)
    throw refusal("nothing_to_do", `${name} is empty, so it needs no baseline. Nothing was written.`);
}
