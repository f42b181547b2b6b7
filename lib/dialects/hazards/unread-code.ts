import type { HazardRule } from "./rule";

export const unreadCode: HazardRule = {
  name: "unread-code",
  severity: "warning",
  harm: "failure",
  advice: "Read the procedure, or write its statements into the migration.",
  safeWay: {
    sql: "-- the procedure's own statements",
    rails: 'execute "\u2026" # each of the procedure\'s statements',
  },
  find(phrase) {
    const name = phrase.after("CALL")?.nameAt()?.bare;
    return name ? [{ describe: () => `Calls ${name}, whose locks and dynamic SQL are not known` }] : [];
  },
};
