import { columnRenamed } from "../reading/table-parts";
import { inActions } from "./findings";
import type { HazardRule } from "./rule";

export const renameColumn: HazardRule = {
  name: "rename-column",
  severity: "warning",
  harm: "breaking",
  advice: "Add the new column, write to both, and drop the old one in a later release.",
  safeWay: {
    sql: "ALTER TABLE orders ADD COLUMN remark text;",
    rails: "alias_attribute :remark, :note # in the model, and leave the column",
  },
  find: (phrase) =>
    inActions(phrase, (action) => {
      const renamed = columnRenamed(action);
      return (
        renamed && ((name) => `Renames column ${renamed.from} of ${name}, which breaks code that is running`)
      );
    }),
};
