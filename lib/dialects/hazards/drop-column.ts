import { columnDropped } from "../reading/table-parts";
import { inActions } from "./findings";
import type { HazardRule } from "./rule";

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
  find: (phrase) =>
    inActions(phrase, (action) => {
      const column = columnDropped(action);
      const what = column?.name ? `column ${column.name}` : "a column";
      return column && ((name) => `Drops ${what} of ${name} with its values`);
    }),
};
