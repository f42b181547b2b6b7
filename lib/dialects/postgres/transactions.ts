import type { Transactions } from "../dialect";
import { leadingWords } from "../lexer";
import { lexerRules } from "./lexer-rules";

export const transactions: Transactions = {
  commitsBefore: () => false,
  mayStopHalfway: (sql) =>
    /^(?:CALL|DO)\b|\bCONCURRENTLY\b/.test(leadingWords(sql, lexerRules)) || /\bCONCURRENTLY\s*$/i.test(sql),
  tablesWithout: async () => [],
  async rollBack(session) {
    await session.execute("ROLLBACK");
    return true;
  },
};
