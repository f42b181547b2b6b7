import type { HazardRule } from "../../hazards/rule";

export const needsNoTransaction: HazardRule = {
  name: "needs-no-transaction",
  severity: "warning",
  harm: "failure",
  advice: "Give it a migration of its own, with no transaction.",
  safeWay: {
    sql: "-- signalbox:no-transaction",
    rails: "disable_ddl_transaction!",
  },
  find(phrase, { inTransaction }) {
    const refuses = phrase.after("VACUUM") || (phrase.has("CONCURRENTLY") && !phrase.after("REFRESH"));
    return refuses && inTransaction
      ? [{ describe: () => "This cannot run inside a transaction, and is in one" }]
      : [];
  },
};
