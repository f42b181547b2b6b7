import { failure } from "@/lib/core/errors";
import type { Dialect } from "@/lib/dialects/dialect";
import { leadingWords } from "@/lib/dialects/lexer";
import {
  isOneTransaction,
  opensOrEnds,
  transactionControl,
} from "@/lib/dialects/reading/transaction-control";
import { fitsOneTransaction, inTransactions } from "@/lib/dialects/script";
import type { SchemaStatement } from "@/lib/schema/change";
import type { MigrationFile } from "../migration";
import type { Statement } from "../step";

/** One direction of a migration. */
export interface Body {
  readonly statements: readonly Statement[];
  readonly wantsTransaction: boolean;
}

/** A part of a file. No statement goes on past its end. */
export interface Passage {
  readonly text: string;
  readonly firstLine: number;
}

export function statementsIn(
  dialect: Dialect,
  file: MigrationFile,
  passages: readonly Passage[] = [{ text: file.text, firstLine: 1 }],
): Statement[] {
  const statements = passages
    .flatMap(({ text, firstLine }) => dialect.split({ sql: text, file: file.shownAs, firstLine }))
    .map((statement) => ({ ...statement, role: "migration" as const }));
  rejectUse(dialect, file, statements);
  rejectUnseenTransactions(file, statements);
  return statements;
}

/**
 * For a tool that opens a transaction, or sends the file as one query, which comes to the same. The file's own
 * BEGIN and COMMIT around all of it give way to ours. With more of them, it runs as it is written.
 */
export function inTransaction(dialect: Dialect, written: readonly Statement[]): Body {
  const controls = controlsIn(dialect, written);
  const [first, last] = [controls[0], controls.at(-1)];
  if (!first || !last) return { statements: written, wantsTransaction: true };

  const begin = first.control === "begin" ? written[first.position] : undefined;
  const statements = begin ? withBeginFirst(dialect, written, begin) : written;
  if (isOneTransaction(statements, dialect.lexerRules))
    return { statements: statements.slice(1, -1), wantsTransaction: true };
  const opening = statements[0] === begin ? [] : [plain("BEGIN")];
  const closing = last.control === "begin" ? [plain("COMMIT")] : [];
  return { statements: [...opening, ...statements, ...closing], wantsTransaction: false };
}

/** The tool's transaction is open from the start, so what stands before the file's own BEGIN belongs to it. */
function withBeginFirst(
  dialect: Dialect,
  statements: readonly Statement[],
  begin: Statement,
): readonly Statement[] {
  if (dialect.transactions.commitsBefore(begin.sql)) return statements;
  return [begin, ...statements.filter((statement) => statement !== begin)];
}

export function withoutTransaction(
  dialect: Dialect,
  file: MigrationFile,
  statements: readonly Statement[],
): Body {
  const last = controlsIn(dialect, statements).at(-1);
  if (last?.control !== "begin") return { statements, wantsTransaction: false };
  throw failure(
    "invalid_sql",
    `${file.shownAs}:${last.line}: this transaction is never ended.`,
    "Add a COMMIT.",
  );
}

/** For a tool with no marker: what the server allows only outside a transaction runs outside one. */
export function inTransactionIfPossible(
  dialect: Dialect,
  file: MigrationFile,
  statements: readonly Statement[],
): Body {
  return statements.some(({ sql }) => dialect.transactions.needsNone(sql))
    ? withoutTransaction(dialect, file, statements)
    : inTransaction(dialect, statements);
}

/** For what Signalbox wrote itself. */
export function generatedBody(dialect: Dialect, statements: readonly SchemaStatement[]): Body {
  const wantsTransaction = fitsOneTransaction(dialect, statements);
  const sent = wantsTransaction ? statements : inTransactions(dialect, statements);
  return {
    statements: sent.map(({ sql, destroys }) => ({ sql, destroys, role: "migration" })),
    wantsTransaction,
  };
}

export function plain(sql: string): Statement {
  return { sql, role: "migration" };
}

/** The statements that open or end a transaction. */
export function controlsIn({ lexerRules }: Dialect, statements: readonly Statement[]) {
  return statements
    .map(({ sql, line }, position) => ({ line, position, control: transactionControl(sql, lexerRules) }))
    .filter(({ control }) => opensOrEnds(control));
}

function rejectUse({ lexerRules }: Dialect, file: MigrationFile, statements: readonly Statement[]): void {
  const use = statements.find(({ sql }) => leadingWords(sql, lexerRules).startsWith("USE "));
  if (!use) return;
  throw failure(
    "invalid_sql",
    `${file.shownAs}:${use.line}: USE would send the rest of the plan to a database that is not the target.`,
    "Remove it. The target's URL names the database.",
  );
}

const OPENS_UNSEEN =
  /^(?:\/\*!\d* )?(?:SET\b[^']*\bautocommit\s*:?=\s*(?:0|OFF|FALSE)\b|(?:COMMIT|ROLLBACK|END)\b.*\bAND\s+CHAIN\b)/is;

/** The history row might be written in a transaction that nothing commits. */
function rejectUnseenTransactions(file: MigrationFile, statements: readonly Statement[]): void {
  const opening = statements.find(({ sql }) => OPENS_UNSEEN.test(sql));
  if (!opening) return;
  throw failure(
    "invalid_sql",
    `${file.shownAs}:${opening.line}: after this, transactions would start with no BEGIN, and Signalbox could not tell what is committed.`,
    "Write BEGIN and COMMIT around the statements that belong together.",
  );
}
