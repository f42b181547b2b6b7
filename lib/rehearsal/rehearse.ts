import type { Project } from "@/lib/config/project";
import { messageOf, SignalboxError } from "@/lib/core/errors";
import type { ReportProgress } from "@/lib/core/progress";
import { oneLine } from "@/lib/core/words";
import { Lineage } from "@/lib/dialects/reading/lineage";
import { phrasesOf } from "@/lib/dialects/reading/phrase";
import { labelOf } from "@/lib/sources/migration";
import { scratchFault } from "@/lib/sources/scratch-fault";
import type { Composition, Workshop } from "@/lib/sources/source";
import type { Survey } from "@/lib/targets/survey";
import { composeFor, type Selection, workshopFor } from "./compose";
import type { Failure } from "./executor";
import { placeOf } from "./failure-place";
import { type Proof, prove } from "./proof";
import { isScratchUnavailable } from "./scratch-database";

export type Rehearsal = { readonly composition: Composition } & (
  | { readonly proof: Proof }
  /** Scratch was at fault, for this reason. */
  | { readonly proof?: undefined; readonly obstacle: string }
);

/** Turns migrations into SQL, and tries that SQL on a copy of the target, there and back. */
export async function rehearse(
  project: Project,
  survey: Survey,
  selection: Selection,
  report: ReportProgress,
): Promise<Rehearsal> {
  const workshop = workshopFor(project, survey, report);
  const composition = await composeFor(survey, selection, workshop, report);
  try {
    const outcome = await workshop.withCopy((copy) => prove({ survey, composition, copy, report }));
    if ("after" in outcome) return { composition, proof: outcome };
    return { composition, obstacle: await blameScratch(survey, workshop, composition, outcome) };
  } catch (error) {
    if (isScratchUnavailable(error)) return { composition, obstacle: messageOf(error) };
    throw error;
  }
}

/** Says what scratch lacks, or throws if the fault is the migration's own. */
async function blameScratch(
  { dialect, schema, source, target }: Survey,
  workshop: Workshop,
  { forward }: Composition,
  failure: Failure,
): Promise<string> {
  const { error, step } = failure;
  const lineage = new Lineage(dialect.schema.outline(schema));
  const earlier = forward.slice(0, failure.stepIndex).flatMap(({ statements }) => statements);
  for (const { sql } of [...earlier, ...step.statements.slice(0, failure.statement)]) {
    for (const phrase of phrasesOf(sql, dialect.lexerRules)) lineage.follow(phrase);
  }
  const fault = await scratchFault({
    dialect,
    sql: step.statements[failure.statement]?.sql ?? "",
    errorText: `${error.code} ${error.message}`,
    lineage,
    hasRows: ({ sqlName }) => workshop.targetHasRows(sqlName),
  });

  const { place, excerpt } = placeOf(failure, source.language);
  if (fault)
    return `${labelOf(step)} could not be tried, because ${fault} (${place}: ${oneLine(error.message)})`;
  throw new SignalboxError({
    code: "migration_failed",
    kind: "failed",
    message: `${labelOf(step)} failed in rehearsal, at ${place}: ${error.message}\nNothing was changed on ${target.name}.`,
    excerpt,
    nextStep: "Correct the migration, and try again.",
  });
}
