import type { Dialect } from "@/lib/dialects/dialect";
import { opensOrEnds, transactionControl } from "@/lib/dialects/reading/transaction-control";
import type { Statement, Step } from "@/lib/sources/step";
import type { StatementState } from "./journal";
import { isSetting } from "./session-state";

/** None for a statement that was never begun. */
export type States = (StatementState | undefined)[];

/** What there is to go by, for the step at which a run stopped. */
export interface Evidence {
  readonly dialect: Dialect;
  readonly step: Step;
  readonly journalled: States;
  /** Nobody saw the end, so the last notes inside a transaction may be missing. */
  readonly isInterrupted: boolean;
  /** Whether the history or the schema rules out that the step's transaction was committed. */
  readonly isUncommitted: boolean;
  /** What the catalog says of the last statement that was begun, if it says anything. */
  readonly tookEffect?: boolean;
  readonly tablesWithoutTransactions: readonly string[];
}

/** What became of each statement of a step that the target does not show as complete. */
export function judgeStep(evidence: Evidence): States {
  return evidence.step.transaction ? judgeTransaction(evidence) : judgeOneByOne(evidence);
}

function judgeTransaction(evidence: Evidence): States {
  const { journalled, isUncommitted, isInterrupted } = evidence;
  const mayHaveCommitted = !isUncommitted && ["running", "done", "unknown"].includes(journalled.at(-1) ?? "");
  const mayBeUnnoted = isInterrupted && journalled[0] !== undefined;
  return journalled.map((state, index) => {
    if (mayHaveCommitted) return "unknown";
    if (cannotRollBack(evidence, index) && (state ? state !== "undone" : mayBeUnnoted)) return "unknown";
    return state === "failed" ? state : state && "undone";
  });
}

function judgeOneByOne(evidence: Evidence): States {
  const { dialect, step, journalled } = evidence;
  const last = journalled.findLastIndex(Boolean);
  const [state, statement] = [journalled[last], step.statements[last]];
  if (!statement) return journalled;
  const opened = openTransactionAt(dialect, step, state === "done" ? last + 1 : last);
  const isCommittedByIt = state === "failed" && dialect.transactions.commitsBefore(statement.sql);
  if (opened === undefined || isCommittedByIt) return journalled.with(last, judgeAlone(evidence, last));

  const isInDoubt = state === "running" || state === "unknown";
  const commits =
    transactionControl(statement.sql, dialect.lexerRules) === "commit" ||
    dialect.transactions.commitsBefore(statement.sql);
  return journalled.map((each, index) => {
    if (index < opened || !each) return each;
    if ((commits && isInDoubt) || (each !== "undone" && cannotRollBack(evidence, index))) return "unknown";
    return each === "failed" ? each : "undone";
  });
}

function judgeAlone(evidence: Evidence, index: number): StatementState | undefined {
  const { dialect, step, journalled, tookEffect } = evidence;
  const [state, statement] = [journalled[index], step.statements[index]];
  if (!statement || state === "done" || state === "undone") return state;
  if (state === "failed") {
    const isPartly = dialect.transactions.mayStopHalfway(statement.sql) && tookEffect !== false;
    return isPartly || cannotRollBack(evidence, index) ? "unknown" : state;
  }
  if (tookEffect !== undefined) return tookEffect ? "done" : "undone";
  // The history does not show the step, and the others do nothing that outlives the session.
  return changesTarget(dialect, statement) ? "unknown" : "undone";
}

export function changesTarget({ lexerRules }: Dialect, { sql, role, copy }: Statement): boolean {
  // A copy can be sent again: it passes over the rows that are there.
  return role === "migration" && !copy && !isSetting(sql) && !transactionControl(sql, lexerRules);
}

/** The index of the step's own BEGIN whose transaction is open just before this statement. */
export function openTransactionAt(
  dialect: Dialect,
  { statements }: Step,
  before: number,
): number | undefined {
  let opened: number | undefined;
  for (const [index, { sql }] of statements.slice(0, before).entries()) {
    const control = transactionControl(sql, dialect.lexerRules);
    if (opensOrEnds(control) || dialect.transactions.commitsBefore(sql))
      opened = control === "begin" ? index : undefined;
  }
  return opened;
}

function cannotRollBack({ dialect, step, tablesWithoutTransactions }: Evidence, index: number): boolean {
  const statement = step.statements[index];
  if (!statement || tablesWithoutTransactions.length === 0 || statement.role === "history") return false;
  const words = new Set(statement.sql.match(/[\p{L}\p{N}_$]+/gu));
  return (
    !dialect.transactions.commitsBefore(statement.sql) &&
    tablesWithoutTransactions.some((table) => words.has(table))
  );
}
