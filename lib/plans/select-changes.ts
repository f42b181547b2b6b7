import type { Context } from "@/lib/auth/context";
import { forwardStatements, reverseStatements } from "@/lib/compare/compare-schemas";
import { readPair } from "@/lib/compare/read-pair";
import { countOf } from "@/lib/core/words";
import type { Dialect } from "@/lib/dialects/dialect";
import type { Selection } from "@/lib/rehearsal/compose";
import type { SchemaStatement } from "@/lib/schema/change";
import { generatedBody } from "@/lib/sources/scripts/body";
import type { Step } from "@/lib/sources/step";
import { poolOf } from "@/lib/targets/pools";
import { readChecksum, type Survey } from "@/lib/targets/survey";
import type { DiffRequest } from "./plan";
import { viewableSide } from "./viewable-side";

/** The survey is older than the comparison, so a change to the target between the two makes the plan stale. */
export async function selectChanges(
  context: Context,
  survey: Survey,
  request: DiffRequest,
): Promise<Selection> {
  const { target, dialect } = survey;
  const checksum = await poolOf(target).look((session) => readChecksum(session, dialect));
  const to = viewableSide(context, request.like);
  const pair = await readPair(context.project, { from: target.name, to, omissions: request.omissions });

  const statements = forwardStatements(pair, request);
  if (statements.length === 0) return { direction: "up", migrations: [] };
  const generated = {
    forward: [stepOf(dialect, request, statements)],
    reverse: [stepOf(dialect, request, reverseStatements(pair, request))],
    checksum,
    notes: [...pair.notes, ...notesOnMigrations(survey)],
  };
  return { direction: "up", migrations: [], generated };
}

function stepOf(dialect: Dialect, { like }: DiffRequest, changes: readonly SchemaStatement[]): Step {
  const { statements, wantsTransaction: transaction } = generatedBody(dialect, changes);
  return {
    version: "",
    name: `changes from ${like}`,
    file: `the comparison with ${like}`,
    transaction,
    statements,
  };
}

function notesOnMigrations({ target, migrations, standing: { pending } }: Survey): string[] {
  if (migrations.length === 0) return [];
  const notes = [
    "This is no migration, and the history will not show it. It causes drift, unless it undoes some.",
  ];
  if (pending.length === 0) return notes;
  const count = countOf(pending.length, "pending migration");
  return [...notes, `${target.name} has ${count}. One that makes the same change will fail after this.`];
}
