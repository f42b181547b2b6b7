import { readAlterTable } from "../reading/table-ddl";
import type { HazardRule } from "./rule";

/** The word COLUMN is optional, so a column is whatever else follows DROP. */
const OTHER_PARTS = [
  "CONSTRAINT",
  "INDEX",
  "KEY",
  "PRIMARY KEY",
  "FOREIGN KEY",
  "CHECK",
  "PARTITION",
  "PERIOD FOR",
];

export const dropColumn: HazardRule = {
  name: "drop-column",
  severity: "danger",
  harm: "data",
  advice: "Deploy code that no longer reads the column first, and keep a copy of its values.",
  safeWay: {
    sql: "CREATE TABLE orders_note AS SELECT id, note FROM orders;\nALTER TABLE orders DROP COLUMN note;",
    rails:
      "self.ignored_columns += [:note] # in the model, one release earlier\nremove_column :orders, :note, :text",
  },
  find(phrase) {
    const { table, actions = [] } = readAlterTable(phrase) ?? {};
    return actions.flatMap((action) => {
      const dropped = action.after("DROP");
      if (!dropped || OTHER_PARTS.some((part) => dropped.after(part))) return [];
      const column = dropped.without("COLUMN", "IF EXISTS").nameAt();
      const what = column ? `column ${column.bare}` : "a column";
      return [{ table, describe: (name: string) => `Drops ${what} of ${name} with its values` }];
    });
  },
};
