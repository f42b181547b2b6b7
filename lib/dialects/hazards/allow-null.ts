import { columnAltered } from "../reading/table-parts";
import { inActions } from "./findings";
import type { HazardRule } from "./rule";

export const allowNull: HazardRule = {
  name: "allow-null",
  severity: "warning",
  harm: "breaking",
  advice: "Deploy code that copes with NULL there first.",
  safeWay: {
    sql: "SELECT coalesce(note, '') FROM orders;",
    rails: "change_column_null :orders, :note, true # one release after the code",
  },
  find: (phrase) =>
    inActions(phrase, (action) => {
      const column = columnAltered(action);
      return (
        column?.definition.after("DROP NOT NULL") &&
        ((name) => `Lets ${column.name} of ${name} be NULL, which its readers may not expect`)
      );
    }),
};
