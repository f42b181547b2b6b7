import type { HazardRule } from "../../hazards/rule";
import { columnsDeclared } from "../../reading/table-parts";

export const timestampColumn: HazardRule = {
  name: "timestamp-column",
  severity: "warning",
  harm: "taste",
  advice: "Use timestamptz.",
  safeWay: {
    sql: "ALTER TABLE orders ADD COLUMN sent_at timestamptz;",
    rails: "add_column :orders, :sent_at, :timestamptz",
  },
  find: (phrase) =>
    columnsDeclared(phrase)
      .filter(({ definition }) => definition.after("TIMESTAMP") && !definition.has("WITH TIME ZONE"))
      .map(({ name }) => ({ describe: () => `${name} does not know its time zone` })),
};
