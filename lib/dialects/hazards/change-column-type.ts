import type { Phrase } from "../reading/phrase";
import { columnRetyped } from "../reading/table-parts";
import { inActions } from "./findings";
import type { Finding, HazardRule } from "./rule";

export const changeColumnType: HazardRule = {
  name: "change-column-type",
  severity: "warning",
  harm: "data",
  advice: "A new type may round or cut values. Add a new column, and fill it in batches.",
  safeWay: {
    sql: "ALTER TABLE orders ADD COLUMN total_new bigint;\n-- fill it in batches, move the code over, and drop the old one",
    rails:
      "add_column :orders, :total_new, :bigint\n# fill it in batches, move the code over, and remove the old one",
  },
  find: redefined,
  // A type that takes the stored values as they are changes none of them.
  observe: ({ work }, phrases) =>
    work.some(({ did }) => did === "rewrote") ? phrases.flatMap(redefined) : [],
};

function redefined(phrase: Phrase): Finding[] {
  return inActions(phrase, (action) => {
    const column = columnRetyped(action);
    return column && ((name) => `Redefines column ${column.name} of ${name}`);
  });
}
