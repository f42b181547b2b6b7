import type { ServerError, Session } from "@/lib/connections/session";
import type { Dialect } from "@/lib/dialects/dialect";
import { opensOrEnds, transactionControl } from "@/lib/dialects/reading/transaction-control";
import type { TableCopy } from "@/lib/dialects/transfer";
import type { Step } from "@/lib/sources/step";

/** Indexes into a list of steps, and into that step's statements. */
export interface Position {
  readonly step: number;
  readonly statement: number;
}

export interface Observer {
  beforeStep?(step: number): Promise<void> | void;
  beforeStatement?(position: Position, inTransaction: boolean): Promise<void>;
  afterStep?(step: number): Promise<void>;
  afterStatement?(position: Position, milliseconds: number): Promise<void>;
}

/** Every step before the one that failed is applied, unless it shared its transaction. None after it was begun. */
export interface Failure {
  readonly step: Step;
  readonly stepIndex: number;
  /** An index into the step's statements. */
  readonly statement: number;
  readonly error: ServerError;
  /** It was the step's COMMIT that failed, after its last statement. */
  readonly atCommit: boolean;
  /** How many of the step's first statements are committed. */
  readonly kept: number;
  /** What became of the statements from there up to the one that failed. */
  readonly rest: "undone" | "not-all-undone" | "unknown";
}

export interface Execution {
  readonly session: Session;
  readonly dialect: Dialect;
  readonly observer?: Observer;
  /** Runs a step that is code, and throws if it fails. Without this, its rehearsed statements stand in for it. */
  runCode?(step: Step, index: number): Promise<void>;
  /** Without this, as in rehearsal, no rows are copied. */
  copyRows?(copy: TableCopy): Promise<void>;
  /** Once it aborts, no further statement is sent. */
  readonly signal?: AbortSignal;
}

export const START: Position = { step: 0, statement: 0 };

const CANCELLED: ServerError = { reason: "other", message: "It was not sent." };

/** Runs steps in order and stops at the first failure. Rehearsals and runs both come through here. */
export async function executeSteps(
  execution: Execution,
  steps: readonly Step[],
  from = START,
): Promise<Failure | undefined> {
  for (const [index, step] of steps.entries()) {
    if (index < from.step) continue;
    await execution.observer?.beforeStep?.(index);
    if (step.code && execution.runCode && !execution.signal?.aborted) {
      await execution.runCode(step, index);
      continue;
    }
    const start = index === from.step ? from : { step: index, statement: 0 };
    const failure = await executeStep(execution, step, start, {
      begins: step.transaction && (!step.sharesTransaction || index === from.step),
      commits: step.transaction && !steps[index + 1]?.sharesTransaction,
    });
    if (failure) return failure;
    await execution.observer?.afterStep?.(index);
  }
  return undefined;
}

/** How far a step has come. A step with no transaction of ours may open and end its own. */
interface Headway {
  isOpen: boolean;
  kept: number;
}

async function executeStep(
  execution: Execution,
  step: Step,
  from: Position,
  { begins, commits }: Record<"begins" | "commits", boolean>,
): Promise<Failure | undefined> {
  const { dialect, observer } = execution;
  const index = from.step;
  const headway: Headway = { isOpen: step.transaction, kept: from.statement };
  const stop = async (error: ServerError, sql: string, statement: number, atCommit = false) => {
    const rest = await abandon(execution, headway, sql, error);
    return { step, stepIndex: index, statement, atCommit, error, kept: headway.kept, rest };
  };
  const send = async (sql: string, statement: number, atCommit = false) => {
    const error = await attempt(execution, sql);
    return error && stop(error, sql, statement, atCommit);
  };

  const failedToBegin = begins && (await send("BEGIN", 0));
  if (failedToBegin) return failedToBegin;

  for (const [statement, { sql, input, copy }] of step.statements.entries()) {
    if (statement < from.statement) continue;
    if (execution.signal?.aborted) return stop(CANCELLED, sql, statement);
    if (dialect.transactions.commitsBefore(sql)) Object.assign(headway, { isOpen: false, kept: statement });
    await observer?.beforeStatement?.({ step: index, statement }, headway.isOpen);
    const started = performance.now();
    const error = copy ? await attemptCopy(execution, copy) : await attempt(execution, sql, input);
    const failure = error && (await stop(error, sql, statement));
    if (failure) return failure;

    const control = transactionControl(sql, dialect.lexerRules);
    if (opensOrEnds(control)) headway.isOpen = control === "begin";
    if (!headway.isOpen) headway.kept = statement + 1;
    await observer?.afterStatement?.({ step: index, statement }, performance.now() - started);
  }
  return commits ? send("COMMIT", step.statements.length - 1, true) : undefined;
}

async function attempt(
  { session, dialect }: Execution,
  sql: string,
  input?: string,
): Promise<ServerError | undefined> {
  try {
    await session.execute(sql, input);
    return undefined;
  } catch (error) {
    return dialect.driver.explainError(error, sql);
  }
}

async function attemptCopy(
  { copyRows, dialect }: Execution,
  copy: TableCopy,
): Promise<ServerError | undefined> {
  try {
    await copyRows?.(copy);
    return undefined;
  } catch (error) {
    return { reason: "other", message: dialect.driver.explainError(error).message };
  }
}

async function abandon(
  { session, dialect }: Execution,
  { isOpen }: Headway,
  sql: string,
  error: ServerError,
): Promise<Failure["rest"]> {
  if (error.reason === "connection-lost") {
    // The server undoes an open transaction by itself, but it may have finished what would commit.
    const wouldCommit = !isOpen || transactionControl(sql, dialect.lexerRules) === "commit";
    return wouldCommit ? "unknown" : "undone";
  }
  const isComplete = await dialect.transactions.rollBack(session).catch(() => true);
  return isComplete ? "undone" : "not-all-undone";
}
