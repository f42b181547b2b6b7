import type { Project } from "@/lib/config/project";
import { messageOf, SignalboxError, toProblem } from "@/lib/core/errors";
import type { ReportProgress } from "@/lib/core/progress";
import { listOf, oneLine } from "@/lib/core/words";
import { Lineage } from "@/lib/dialects/reading/lineage";
import { phrasesOf } from "@/lib/dialects/reading/phrase";
import { labelOf } from "@/lib/sources/migration";
import { rowDependenceIn } from "@/lib/sources/row-dependence";
import { scratchFault } from "@/lib/sources/scratch-fault";
import type { Composition, Workshop } from "@/lib/sources/source";
import type { Survey } from "@/lib/targets/survey";
import { composeFor, type Selection, workshopFor } from "./compose";
import { type CopiedTable, readRows, requireCopyingAllowed } from "./copied-rows";
import { deriveUndoing } from "./derive-undoing";
import type { Failure } from "./executor";
import { placeOf } from "./failure-place";
import { withGeneratedWayBack } from "./generate-way-back";
import { type Proof, prove, type Trial } from "./proof";
import { isScratchUnavailable } from "./scratch-database";
import { notSharing, sharingTransaction } from "./share-transaction";

export type Rehearsal = { readonly composition: Composition; readonly copied: readonly CopiedTable[] } & (
  | { readonly proof: Proof }
  /** Scratch was at fault, for this reason. */
  | { readonly proof?: undefined; readonly obstacle: string }
);

/** Reading the schema around each of hundreds of migrations would take longer than all the rest. */
const JUDGED_ALONE = 12;

/** Turns migrations into SQL, and tries that SQL on a copy of the target, there and back. */
export async function rehearse(
  project: Project,
  survey: Survey,
  selection: Selection,
  report: ReportProgress,
): Promise<Rehearsal> {
  if (selection.rows === "copy") requireCopyingAllowed(survey);
  const needsUndoing = survey.source.lacksDowns && selection.direction === "down" && !selection.marks;
  const undoing = needsUndoing
    ? await deriveUndoing(project, survey, selection.migrations, report)
    : undefined;
  const attempt = { project, survey, selection: { ...selection, undoing }, report };
  const { workshop, ...composed } = await composeWithRows(attempt, new Set());
  const { composition } = composed;
  if (composition.obstacle) return { ...composed, obstacle: composition.obstacle };
  const unproven = (obstacle: string) => ({
    ...composed,
    composition: notSharing(survey, composition),
    obstacle,
  });
  try {
    const tryOut: TryOut = (trial) =>
      workshop.withCopy((copy) => prove({ survey, copy, report, closely: JUDGED_ALONE, ...trial }));
    if (!selection.generateRollback) {
      const outcome = await tryOut({ composition });
      return "after" in outcome
        ? { ...composed, proof: outcome }
        : unproven(await blameScratch(survey, workshop, composition, outcome));
    }
    const first = await tryOut({ composition, closely: composition.forward.length });
    if (!("after" in first)) return unproven(await blameScratch(survey, workshop, composition, first));
    return { ...composed, ...(await proveGenerated(survey, tryOut, { composition, proof: first })) };
  } catch (error) {
    if (isScratchUnavailable(error)) return unproven(messageOf(error));
    throw error;
  }
}

type TryOut = (trial: Pick<Trial, "composition" | "closely" | "there">) => Promise<Proof | Failure>;

interface Proven {
  readonly composition: Composition;
  readonly proof: Proof;
}

/** The first trial has shown the schema around each step, which no other session can see inside one transaction. */
async function proveGenerated(survey: Survey, tryOut: TryOut, first: Proven): Promise<Proven> {
  const mended = withGeneratedWayBack(survey, first.composition, first.proof);
  if (!mended) return first;
  const { there } = first.proof;
  const shared = sharingTransaction(survey, mended);
  const together = shared && (await tryOut({ composition: shared, there }));
  if (shared && together && "after" in together) return { composition: shared, proof: together };

  const composition = notSharing(survey, mended, together && "error" in together ? together : undefined);
  const apart = await tryOut({ composition, there });
  return "after" in apart ? { composition, proof: apart } : first;
}

interface Attempt {
  readonly project: Project;
  readonly survey: Survey;
  readonly selection: Selection;
  readonly report: ReportProgress;
}

/** Only running a migration shows what it reads, and one table's rows may lead it to another. So this repeats. */
async function composeWithRows(
  attempt: Attempt,
  tables: ReadonlySet<string>,
): Promise<Pick<Rehearsal, "composition" | "copied"> & { workshop: Workshop }> {
  const { project, survey, selection, report } = attempt;
  if (tables.size > 0) report({ stage: `Reading the rows of ${listOf([...tables])}` });
  const copied = tables.size > 0 ? await readRows(survey, tables) : [];
  const workshop = workshopFor(project, survey, report, copied);
  try {
    return { workshop, copied, composition: await composeFor(survey, selection, workshop, report) };
  } catch (error) {
    const dependence = selection.rows === "copy" ? rowDependenceIn(toProblem(error)) : undefined;
    const wanted = new Set([...tables, ...(dependence?.dependents.flatMap((each) => each.tables) ?? [])]);
    if (!dependence?.copyHelps || wanted.size === tables.size) throw error;
    return composeWithRows(attempt, wanted);
  }
}

/** Says what scratch lacks, or throws if the fault is the migration's own. */
async function blameScratch(
  { dialect, schema, source, target, history }: Survey,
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
    hasRows: ({ sqlName }) => workshop.lacksRows(sqlName),
  });

  const { place, excerpt } = placeOf(failure, source.language);
  if (fault)
    return `${labelOf(step)} could not be tried, because ${fault.reason} (${place}: ${oneLine(error.message)})`;
  throw new SignalboxError({
    code: "migration_failed",
    kind: "failed",
    message: `${labelOf(step)} failed in rehearsal, at ${place}: ${error.message}\nNothing was changed on ${target.name}.`,
    excerpt,
    nextStep:
      history.entries.length === 0 && dialect.schema.outline(schema).length > 0
        ? `Correct the migration, and try again. If ${target.name} has its changes already, record that: signalbox mark ${target.name}`
        : "Correct the migration, and try again.",
  });
}
