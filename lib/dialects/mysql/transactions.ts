import type { Transactions } from "../dialect";
import { leadingWords } from "../lexer";
import { lexerRules } from "./lexer-rules";

/** Listing what does not commit errs on the safe side: nothing is called undone that may have stayed. */
const LEAVES_OPEN =
  /^(?:\(|(?:INSERT|UPDATE|DELETE|REPLACE|SELECT|WITH|DO|SHOW|SAVEPOINT|RELEASE|ROLLBACK|COMMIT|(?:CREATE|DROP) TEMPORARY)\b|SET (?!.*\b(?:AUTOCOMMIT|PASSWORD|STATEMENT)\b))/;

/** The warning for a table whose engine has no transactions, such as MyISAM. */
const INCOMPLETE_ROLLBACK = 1196;

const WITHOUT_TRANSACTIONS = `
  SELECT t.table_name AS name
  FROM information_schema.tables t
  JOIN information_schema.engines e ON e.engine = t.engine
  WHERE t.table_schema = DATABASE() AND e.transactions <> 'YES'`;

export const transactions: Transactions = {
  commitsBefore: (sql) => !LEAVES_OPEN.test(leadingWords(sql, lexerRules)),
  mayStopHalfway: (sql) =>
    /^(?:CALL|EXECUTE|BEGIN NOT|IF|FOR|WHILE|LOOP|REPEAT)\b/.test(leadingWords(sql, lexerRules)),
  needsNone: () => false,
  tablesWithout: async (session) =>
    (await session.query<{ name: string }>(WITHOUT_TRANSACTIONS)).map(({ name }) => name),
  async rollBack(session) {
    await session.execute("ROLLBACK");
    const warnings = await session.query<{ Code: number }>("SHOW WARNINGS");
    return !warnings.some(({ Code }) => Code === INCOMPLETE_ROLLBACK);
  },
};
