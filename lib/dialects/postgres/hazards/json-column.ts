import type { HazardRule } from "../../hazards/rule";
import { columnsDeclared } from "../../reading/table-parts";

export const jsonColumn: HazardRule = {
  name: "json-column",
  severity: "warning",
  harm: "taste",
  advice: "Use jsonb.",
  safeWay: {
    sql: "ALTER TABLE orders ADD COLUMN facts jsonb;",
    rails: "add_column :orders, :facts, :jsonb",
  },
  find: (phrase) =>
    columnsDeclared(phrase)
      .filter(({ definition }) => definition.after("JSON"))
      .map(({ name }) => ({
        describe: () => `${name} is json, which has no equality, so SELECT DISTINCT fails`,
      })),
};
