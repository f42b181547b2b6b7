import type { Fleet, Project } from "@/lib/config/project";
import { refusal } from "@/lib/core/errors";
import type { ReportProgress } from "@/lib/core/progress";
import { composeMarks, type Marked } from "@/lib/sources/marks";
import type { Direction, Migration, MigrationFile } from "@/lib/sources/migration";
import type { RowsChoice } from "@/lib/sources/row-dependence";
import type { Composition, Order, Workshop } from "@/lib/sources/source";
import type { Step } from "@/lib/sources/step";
import { ledgerOf } from "@/lib/targets/history";
import { poolOf, setupOf } from "@/lib/targets/pools";
import { readChecksum, type Survey } from "@/lib/targets/survey";
import type { CopiedTable } from "./copied-rows";
import { withCopy } from "./copy";

/** What a plan is to do. */
export interface Selection {
  readonly direction: Direction;
  /** In the order that they are to run. */
  readonly migrations: readonly Migration[];
  /** In place of migrations: SQL that Signalbox wrote itself, and that leaves the history as it is. */
  readonly generated?: Pick<Composition, "forward" | "reverse" | "reverseStop" | "checksum" | "notes">;
  /** Those that are only to be recorded as applied or undone. `migrations` are the ones that have a file. */
  readonly marks?: readonly Marked[];
  readonly undoing?: Order["undoing"];
  /** On why it is these and no more. */
  readonly notes?: readonly string[];
  /** What to do about migrations whose SQL depends on rows. Without it, they are refused. */
  readonly rows?: RowsChoice;
  /** Whether to make the way back from the schemas, from the first migration whose own does not bring them back. */
  readonly generateRollback?: boolean;
  /** The tenants that the plan is for, where the survey is of just one of them. */
  readonly group?: { readonly fleet: Fleet; readonly tenants: readonly string[] };
  /** The target that a plan copies tables from. */
  readonly copiesFrom?: string;
  /** The file that a plan of seeds is made from. */
  readonly seeds?: MigrationFile;
}

/** The SQL of a selection, not yet tried. */
export async function composeFor(
  survey: Survey,
  selection: Selection,
  workshop: Workshop,
  report: ReportProgress,
): Promise<Composition> {
  const order = orderFor(survey, selection, workshop, report);
  if (selection.generated)
    return { ...selection.generated, session: order.sessionWith([]), assumedEmpty: [] };
  const composed = selection.marks
    ? composeMarks(order, selection.marks)
    : await survey.source.compose(order);
  const composition = withExtensionsPlaced(survey, composed);
  return survey.target.isHistoryKept ? forKeptHistory(survey, composition) : composition;
}

/** With no history on the target, it is the schema that stops a bundle from running twice. */
async function forKeptHistory({ target, dialect }: Survey, composition: Composition): Promise<Composition> {
  const { forward, reverse, notes } = composition;
  if (forward.some(({ version, code }) => version && code)) {
    throw refusal(
      "runs_code",
      `Rails would make its own history table on ${target.name}, whose history is kept in the store.`,
      "Use --copy-rows.",
    );
  }
  return {
    ...composition,
    forward: forward.map(withoutHistory),
    reverse: reverse.map(withoutHistory),
    // It is of a whole database, which changes with each schema tenant.
    checksum: target.tenant?.schema
      ? undefined
      : await poolOf(target).look((session) => readChecksum(session, dialect)),
    notes: [
      ...notes,
      "The history is kept in Signalbox's store. A bundle that is run by hand does not write to it.",
      ...(target.tenant?.schema ? ["Nothing stops that bundle from running twice on one schema."] : []),
    ],
  };
}

export function withoutHistory(step: Step): Step {
  return {
    ...step,
    statements: step.statements.filter(({ role }) => role !== "history"),
    ifUndone: undefined,
  };
}

export function orderFor(
  survey: Survey,
  { direction, migrations, rows, undoing }: Selection,
  workshop: Workshop,
  report: ReportProgress,
): Order {
  const { target, dialect, history, schema } = survey;
  const sessionWith = (toolSettings: readonly string[]) => sessionOf(survey, toolSettings);
  const ledger = ledgerOf(survey);
  return {
    direction,
    migrations,
    rows,
    undoing,
    target,
    dialect,
    history,
    ledger,
    schema,
    sessionWith,
    workshop,
    report,
  };
}

export function workshopFor(
  project: Project,
  survey: Survey,
  report: ReportProgress,
  rows: readonly CopiedTable[] = [],
): Workshop {
  const { target, dialect } = survey;
  const answers = new Map<string, Promise<boolean>>();
  const isCopied = (sqlName: string) => rows.some((table) => table.sqlName === sqlName);
  return {
    withCopy: (work) => withCopy(project, { ...survey, rows }, report, work),
    isCopied,
    async lacksRows(sqlName) {
      if (isCopied(sqlName)) return false;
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

function withExtensionsPlaced(
  { target, dialect, schema, placeExtension }: Survey,
  composition: Composition,
): Composition {
  const { forward, reverse, witness, notes } = composition;
  const moves = ({ statements }: Step) => statements.some(({ sql }) => placeExtension(sql) !== sql);
  if (![...forward, ...reverse].some(moves)) return composition;

  const place = (step: Step): Step => ({
    ...step,
    statements: step.statements.map((statement) => ({ ...statement, sql: placeExtension(statement.sql) })),
  });
  const home = target.extensionSchema;
  return {
    ...composition,
    forward: forward.map(place),
    reverse: reverse.map(place),
    witness: witness && dialect.schema.placeExtensions(schema, witness, { from: home }),
    notes: [
      ...notes,
      `CREATE EXTENSION was changed to name the schema ${home}, which ${target.name} demands.`,
    ],
  };
}
