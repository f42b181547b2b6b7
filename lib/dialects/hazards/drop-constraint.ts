import { inActions } from "./findings";
import type { HazardRule } from "./rule";

const KINDS = ["CONSTRAINT", "FOREIGN KEY", "PRIMARY KEY", "CHECK"];

export const dropConstraint: HazardRule = {
  name: "drop-constraint",
  severity: "warning",
  harm: "breaking",
  advice: "Add what replaces it first, and check that no code relies on it.",
  safeWay: {
    sql: "ALTER TABLE orders ADD CONSTRAINT positive_2 CHECK (\u2026);\nALTER TABLE orders DROP CONSTRAINT positive;",
    rails:
      'add_check_constraint :orders, "\u2026", name: "positive_2"\nremove_check_constraint :orders, name: "positive"',
  },
  find: (phrase) =>
    inActions(
      phrase,
      (action) =>
        KINDS.some((kind) => action.after(`DROP ${kind}`)) &&
        ((name) => `Takes a guarantee away from ${name}`),
    ),
};
