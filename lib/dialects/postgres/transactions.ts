import type { Transactions } from "../dialect";
import { leadingWords } from "../lexer";
import { lexerRules } from "./lexer-rules";

const NEEDS_NONE =
  /^(?:(?:CREATE|DROP) (?:(?:UNIQUE )?INDEX CONCURRENTLY|DATABASE|TABLESPACE|SUBSCRIPTION)|REINDEX (?:SCHEMA|DATABASE|SYSTEM|.*CONCURRENTLY)|ALTER SYSTEM|VACUUM|DISCARD ALL)\b/;

export const transactions: Transactions = {
  commitsBefore: () => false,
  mayStopHalfway: (sql) =>
    /^(?:CALL|DO)\b|\bCONCURRENTLY\b/.test(leadingWords(sql, lexerRules)) || /\bCONCURRENTLY\s*$/i.test(sql),
  needsNone: (sql) =>
    NEEDS_NONE.test(leadingWords(sql, lexerRules)) || /^ALTER\b.*\sCONCURRENTLY\s*$/is.test(sql),
  tablesWithout: async () => [],
  async rollBack(session) {
    await session.execute("ROLLBACK");
    return true;
  },
};
