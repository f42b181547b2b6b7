import type { Project, Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import type { Plan } from "@/lib/plans/plan";
import { START } from "@/lib/rehearsal/executor";
import { fingerprint } from "@/lib/schema/fingerprint";
import type { Snapshot } from "@/lib/schema/snapshot";
import { canonicalVersion } from "@/lib/sources/migration";
import { readMigrationSetOrNone } from "@/lib/sources/sources";
import type { Step } from "@/lib/sources/step";
import { readHistory } from "@/lib/targets/history";
import { dialectOf } from "@/lib/targets/pools";
import { readPlannedSchema } from "@/lib/targets/survey";
import { bareVersion, versionsIn } from "@/lib/targets/versions";
import { debrisOf } from "./debris";
import type { JournalEntry } from "./journal";
import { changesTarget, judgeStep, type States } from "./judge-step";
import { historyTells, traceOf } from "./observer";
import type { Aftermath } from "./run";
import { readingOnly, setUpSession } from "./session-state";
import type { RunEntry } from "./stored-run";

export interface Inquiry {
  readonly project: Project;
  readonly target: Target;
  readonly plan: Plan;
  readonly run: RunEntry;
  readonly journal: readonly JournalEntry[];
}

export interface Findings {
  readonly aftermath: Aftermath;
  /** By step, for those that the run reached and that are not code. */
  readonly states: ReadonlyMap<number, States>;
}

/** A target's history and schema, in brief. */
export interface Standing {
  readonly versions: readonly string[];
  readonly schema: Snapshot;
  readonly fingerprint: string;
}

const NO_CHANGE = /^(?:SELECT|SHOW|SET|BEGIN|COMMIT|ROLLBACK|SAVEPOINT|RELEASE)\b/i;

/** The session is inside a read-only transaction. */
export async function readStanding(session: Session, { root }: Project, target: Target): Promise<Standing> {
  const set = readMigrationSetOrNone(root, target.database);
  const versions = versionsIn(await readHistory(session, target, set));
  const schema = await readPlannedSchema(session, target, set.source);
  return { versions, schema, fingerprint: fingerprint(schema) };
}

export function showsStep({ forward }: Plan, { versions }: Standing, { version, isMark }: Step): boolean {
  // Accepting an edit changes only a checksum, so the versions cannot show it.
  if (version === "" || (isMark && forward.direction === "up" && forward.history.includes(version)))
    return false;
  if (forward.direction === "up") return versions.some((each) => canonicalVersion(each) === version);
  return !versions.some((each) => bareVersion(each) === version);
}

/** Lays the journal beside the history and the catalog. The run's own session has ended, and this one is new. */
export async function readAftermath(session: Session, inquiry: Inquiry): Promise<Findings> {
  const { project, target, plan, run } = inquiry;
  const standing = await readingOnly(session, target, () => readStanding(session, project, target));
  const clean = { staying: [], unknown: [], debris: [], fingerprint: standing.fingerprint };
  const states = new Map<number, States>();

  for (const [index, step] of plan.forward.steps.entries()) {
    if (index < (run.resumption?.from.step ?? 0)) continue;
    const isComplete = showsStep(plan, standing, step) || isPassed(inquiry, standing, index);
    if (step.code) {
      if (isComplete) continue;
      const unknown = mayHaveWritten(inquiry, step, index) ? [0] : [];
      return { states, aftermath: { ...clean, unknown, next: { step: index, statement: 0 } } };
    }
    const judged = isComplete ? undefined : await judge(session, inquiry, standing, { step, index });
    states.set(index, judged?.states ?? step.statements.map(() => "done"));
    if (!judged?.next) continue;
    for (const [later, ofStep] of undoneWith(inquiry, index)) states.set(later, ofStep);
    return { states, aftermath: { ...clean, ...judged.left, next: judged.next } };
  }
  return { states, aftermath: clean };
}

/** The later steps that had run in the transaction of one that was not committed. */
function undoneWith({ plan, journal }: Inquiry, index: number): Map<number, States> {
  const states = new Map<number, States>();
  for (const { step, statement, state } of journal) {
    if (step <= index || !plan.forward.steps[step]?.sharesTransaction) continue;
    const ofStep = states.get(step) ?? [];
    ofStep[statement] = state === "failed" ? state : "undone";
    states.set(step, ofStep);
  }
  return states;
}

/** For a step with no version, which no history shows. */
function isPassed({ plan, journal }: Inquiry, standing: Standing, index: number): boolean {
  const { origin, rehearsal, fingerprintBefore, forward } = plan;
  if (forward.steps[index]?.version) return false;
  const after = rehearsal.rehearsed && rehearsal.fingerprintAfter;
  const isThere = origin === "diff" && standing.fingerprint === after && after !== fingerprintBefore;
  return isThere || journal.some(({ step }) => step > index);
}

/** Code has a statement noted only once it is answered, so after a crash there may be one more. */
function mayHaveWritten({ run, journal }: Inquiry, step: Step, index: number): boolean {
  const own = journal.filter((entry) => entry.step === index);
  const hasWritten = own.some(({ state, sql }) => state === "done" && !NO_CHANGE.test(sql ?? ""));
  if (run.status !== "interrupted" && run.problem?.code === "code_failed")
    return hasWritten && !step.transaction;
  return !step.transaction || own.some(({ sql }) => sql === "COMMIT");
}

async function judge(
  session: Session,
  inquiry: Inquiry,
  standing: Standing,
  { step, index }: { step: Step; index: number },
) {
  const { target, plan, run, journal } = inquiry;
  const dialect = dialectOf(target);
  const from = run.resumption?.from ?? START;
  const entries = new Map(
    journal.filter((entry) => entry.step === index).map((entry) => [entry.statement, entry]),
  );
  const journalled = step.statements.map((_, at) =>
    index === from.step && at < from.statement ? "done" : entries.get(at)?.state,
  );
  const last = [...entries.values()].at(-1);
  const sql = step.statements[last?.statement ?? -1]?.sql ?? "";

  const debris = debrisOf(await dialect.activity.findDebris(session), sql);
  const hasMoved = step.transaction ? undefined : await hasMovedSince(session, inquiry, last, sql);
  const committed =
    step.transaction && last?.trace ? await dialect.activity.wasCommitted(session, last.trace) : undefined;
  if (committed) return undefined;

  const states = judgeStep({
    dialect,
    step,
    journalled,
    isInterrupted: run.status === "interrupted",
    isUncommitted:
      committed === false ||
      historyTells(plan, step) ||
      (plan.origin === "diff" && standing.fingerprint === plan.fingerprintBefore),
    // With an invalid index, the catalog has moved though the statement has not done its work.
    tookEffect: debris.length > 0 ? false : hasMoved,
    tablesWithoutTransactions: await dialect.transactions.tablesWithout(session),
  });
  const having = (state: string) =>
    step.statements.flatMap((statement, at) =>
      states[at] === state && changesTarget(dialect, statement) ? [at] : [],
    );
  const open = states.findIndex((state) => state !== "done");
  // All tables are read from one snapshot, so a copy goes on from its first.
  const firstCopy = step.statements.findIndex(({ copy }) => copy);
  const next = open >= 0 && firstCopy >= 0 ? Math.min(open, firstCopy) : open;
  return {
    states,
    left: { staying: having("done"), unknown: having("unknown"), debris },
    next: next < 0 ? undefined : { step: index, statement: next },
  };
}

/** What the catalog says of a statement. Nothing, if it left no trace or the run's settings cannot be had again. */
async function hasMovedSince(
  session: Session,
  { target, plan }: Inquiry,
  entry: JournalEntry | undefined,
  sql: string,
): Promise<boolean | undefined> {
  if (!entry?.trace) return undefined;
  const trace = await setUpSession(session, target, plan, entry).then(
    () => traceOf(session, dialectOf(target), sql),
    () => undefined,
  );
  return trace === undefined ? undefined : trace !== entry.trace;
}
