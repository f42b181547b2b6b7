import type { Project } from "@/lib/config/project";
import { messageOf, SignalboxError } from "@/lib/core/errors";
import type { ReportProgress } from "@/lib/core/progress";
import { oneLine } from "@/lib/core/words";
import { Lineage } from "@/lib/dialects/reading/lineage";
import { phrasesOf } from "@/lib/dialects/reading/phrase";
import { type Direction, labelOf, type Migration } from "@/lib/sources/migration";
import { scratchFault } from "@/lib/sources/scratch-fault";
import type { Composition, Workshop } from "@/lib/sources/source";
import { poolOf, setupOf } from "@/lib/targets/pools";
import type { Survey } from "@/lib/targets/survey";
import { withCopy } from "./copy";
import type { Failure } from "./executor";
import { placeOf } from "./failure-place";
import { type Proof, prove } from "./proof";
import { isScratchUnavailable } from "./scratch-database";

export interface Selection {
  readonly direction: Direction;
  /** In the order that they are to run. */
  readonly migrations: readonly Migration[];
}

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
  const composition = await composeFor(project, survey, selection, report);
  const workshop = workshopFor(project, survey, report);
  try {
    const outcome = await workshop.withCopy((copy) => prove({ survey, composition, copy, report }));
    if ("after" in outcome) return { composition, proof: outcome };
    return { composition, obstacle: await blameScratch(survey, workshop, composition, outcome) };
  } catch (error) {
    if (isScratchUnavailable(error)) return { composition, obstacle: messageOf(error) };
    throw error;
  }
}

/** The SQL of the migrations, not yet tried. */
export function composeFor(
  project: Project,
  survey: Survey,
  selection: Selection,
  report: ReportProgress,
): Promise<Composition> {
  const { target, dialect, source, history, schema } = survey;
  const workshop = workshopFor(project, survey, report);
  const sessionWith = (toolSettings: readonly string[]) => sessionOf(survey, toolSettings);
  return source.compose({ ...selection, target, dialect, history, schema, sessionWith, workshop, report });
}

function workshopFor(project: Project, survey: Survey, report: ReportProgress): Workshop {
  const { target, dialect } = survey;
  const answers = new Map<string, Promise<boolean>>();
  return {
    withCopy: (work) => withCopy(project, survey, report, work),
    targetHasRows(sqlName) {
      const answer =
        answers.get(sqlName) ?? poolOf(target).look((session) => dialect.catalog.hasRows(session, sqlName));
      answers.set(sqlName, answer);
      return answer;
    },
  };
}

/** The server's defaults, then the tool's settings, then the target's own: each may override the last. */
function sessionOf({ settings, target }: Survey, toolSettings: readonly string[]): string[] {
  const all = [...settings, ...toolSettings, ...setupOf(target)];
  return all.filter((sql, index) => all.lastIndexOf(sql) === index);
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
