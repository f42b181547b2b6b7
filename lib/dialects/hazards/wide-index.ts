import { indexCreated } from "../reading/table-parts";
import type { HazardRule } from "./rule";

export const wideIndex: HazardRule = {
  name: "wide-index",
  severity: "warning",
  harm: "taste",
  advice: "Keep the columns that narrow the search most.",
  safeWay: {
    sql: "CREATE INDEX by_customer ON orders (customer_id, placed_at);",
    rails: "add_index :orders, %i[customer_id placed_at]",
  },
  find(phrase) {
    const index = indexCreated(phrase);
    const keys = index?.definition.parentheses()?.inside.items().length ?? 0;
    return keys > 3 && !index?.isUnique
      ? [{ describe: () => `An index on ${keys} columns seldom helps more than one on three` }]
      : [];
  },
};
