import type { Transactions } from "../dialect";
import { leadingWords } from "../lexer";
import { lexerRules } from "./lexer-rules";

export const transactions: Transactions = {
  commitsBefore: () => false,
  debrisOf(sql) {
    if (!/^(?:CREATE|REINDEX) .*\bCONCURRENTLY\b/.test(leadingWords(sql, lexerRules))) return undefined;
    return "It may have left an invalid index. Drop that first: IF NOT EXISTS would take it for the finished one.";
  },
  async rollBack(session) {
    await session.execute("ROLLBACK");
    return true;
  },
};
