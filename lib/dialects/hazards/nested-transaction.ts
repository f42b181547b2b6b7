import type { HazardRule } from "./rule";

export const nestedTransaction: HazardRule = {
  name: "nested-transaction",
  severity: "warning",
  harm: "failure",
  advice: "Use a savepoint, or end the first transaction.",
  safeWay: {
    sql: "SAVEPOINT inner_part;",
    rails: "transaction(requires_new: true) { \u2026 }",
  },
  find(phrase, { inTransaction }) {
    const begins = (phrase.after("BEGIN") && phrase.words.length <= 2) || phrase.after("START TRANSACTION");
    return begins && inTransaction
      ? [{ describe: () => "Begins a transaction inside another, whose end will end both" }]
      : [];
  },
};
