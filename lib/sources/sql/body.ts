import { failure } from "@/lib/core/errors";
import type { Dialect } from "@/lib/dialects/dialect";
import { leadingWords } from "@/lib/dialects/lexer";
import {
  isOneTransaction,
  opensOrEnds,
  transactionControl,
} from "@/lib/dialects/reading/transaction-control";
import type { SplitStatement } from "@/lib/dialects/split-statement";
import type { MigrationFile } from "../migration";
import type { Statement } from "../step";

export const NO_TRANSACTION = "-- signalbox:no-transaction";

const OPT_OUT = /^[ \t]*--[ \t]*signalbox:no-transaction[ \t]*$/m;

export function optsOutOfTransaction(text: string): boolean {
  return OPT_OUT.test(text);
}

export interface Body {
  readonly statements: readonly Statement[];
  readonly wantsTransaction: boolean;
}

/** The statements of a migration file. Its own BEGIN and COMMIT around them all give way to ours. */
export function readBody(dialect: Dialect, file: MigrationFile): Body {
  const written = dialect.split({ sql: file.text, file: file.shownAs });
  const wantsTransaction = !optsOutOfTransaction(file.text);
  const isWrapped = wantsTransaction && isOneTransaction(written, dialect.lexerRules);
  const statements = isWrapped ? written.slice(1, -1) : written;

  rejectUse(dialect, file, statements);
  rejectUnseenTransactions(file, statements);
  checkTransactions(dialect, file, statements, wantsTransaction);
  return {
    statements: statements.map((statement) => ({ ...statement, role: "migration" })),
    wantsTransaction,
  };
}

function rejectUse(
  { lexerRules }: Dialect,
  file: MigrationFile,
  statements: readonly SplitStatement[],
): void {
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

/** The history row would be written in a transaction that nothing commits. */
function rejectUnseenTransactions(file: MigrationFile, statements: readonly SplitStatement[]): void {
  const opening = statements.find(({ sql }) => OPENS_UNSEEN.test(sql));
  if (!opening) return;
  throw failure(
    "invalid_sql",
    `${file.shownAs}:${opening.line}: after this, a transaction would always be open.`,
    "Write BEGIN and COMMIT around the statements that belong together.",
  );
}

function checkTransactions(
  { lexerRules }: Dialect,
  file: MigrationFile,
  statements: readonly SplitStatement[],
  wantsTransaction: boolean,
): void {
  const controls = statements.filter(({ sql }) => opensOrEnds(transactionControl(sql, lexerRules)));
  const [first, last] = [controls[0], controls.at(-1)];
  if (first && wantsTransaction) {
    throw failure(
      "invalid_sql",
      `${file.shownAs}:${first.line}: this would break up the transaction that the migration runs in.`,
      `Remove it, or manage the transactions yourself with this line in the file: ${NO_TRANSACTION}`,
    );
  }
  if (last && transactionControl(last.sql, lexerRules) === "begin") {
    throw failure(
      "invalid_sql",
      `${file.shownAs}:${last.line}: this transaction is never ended.`,
      "Add a COMMIT.",
    );
  }
}
