import type { Transactions } from "../dialect";
import { leadingWords } from "../lexer";
import { lexerRules } from "./lexer-rules";

/** Listing what does not commit errs on the safe side: nothing is called undone that may have stayed. */
const LEAVES_OPEN =
  /^(?:\(|(?:INSERT|UPDATE|DELETE|REPLACE|SELECT|WITH|DO|SHOW|SAVEPOINT|RELEASE|ROLLBACK|COMMIT|(?:CREATE|DROP) TEMPORARY)\b|SET (?!.*\b(?:AUTOCOMMIT|PASSWORD|STATEMENT)\b))/;

/** The warning for a table whose engine has no transactions, such as MyISAM. */
const INCOMPLETE_ROLLBACK = 1196;

export const transactions: Transactions = {
  commitsBefore: (sql) => !LEAVES_OPEN.test(leadingWords(sql, lexerRules)),
  debrisOf: () => undefined,
  async rollBack(session) {
    await session.execute("ROLLBACK");
    const warnings = await session.query<{ Code: number }>("SHOW WARNINGS");
    return !warnings.some(({ Code }) => Code === INCOMPLETE_ROLLBACK);
  },
};
