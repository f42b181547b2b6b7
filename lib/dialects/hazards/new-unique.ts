import { constraintAdded, indexCreated } from "../reading/table-parts";
import { inActions } from "./findings";
import type { HazardRule } from "./rule";

export const newUnique: HazardRule = {
  name: "new-unique",
  severity: "warning",
  harm: "failure",
  advice: "Remove the duplicates first, and stop the code that makes them.",
  safeWay: {
    sql: "SELECT code FROM orders GROUP BY code HAVING count(*) > 1;",
    rails: 'Order.group(:code).having("count(*) > 1").count',
  },
  find(phrase) {
    const describe = (name: string) => `Demands unique values in ${name}, and fails if there are duplicates`;
    const index = indexCreated(phrase);
    if (index) return index.isUnique ? [{ table: index.table, describe }] : [];
    return inActions(phrase, (action) => {
      const added = constraintAdded(action);
      return (
        (added?.after("UNIQUE") ?? added?.after("PRIMARY KEY")) && !action.has("USING INDEX") && describe
      );
    });
  },
};
