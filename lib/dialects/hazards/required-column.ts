import type { Phrase } from "../reading/phrase";
import { columnAdded } from "../reading/table-parts";
import { inActions } from "./findings";
import type { HazardRule } from "./rule";

const GIVES_VALUES = ["DEFAULT", "GENERATED", "AS", "AUTO_INCREMENT", "SERIAL", "BIGSERIAL", "SMALLSERIAL"];

export const requiredColumn: HazardRule = {
  name: "required-column",
  severity: "warning",
  harm: "failure",
  advice:
    "Give it a default. Without one, PostgreSQL fails on the first row, and MySQL fills in zeros and empty text.",
  safeWay: {
    sql: "ALTER TABLE orders ADD COLUMN rank int NOT NULL DEFAULT 0;",
    rails: "add_column :orders, :rank, :integer, null: false, default: 0",
  },
  find: (phrase) =>
    inActions(phrase, (action) => {
      const column = columnAdded(action);
      return (
        column &&
        lacksValue(column.definition) &&
        ((name) => `Adds ${column.name} to ${name} as NOT NULL with no default`)
      );
    }),
};

export function lacksValue(definition: Phrase): boolean {
  return (
    definition.has("NOT NULL") &&
    !definition.has("IS NOT NULL") &&
    !GIVES_VALUES.some((word) => definition.has(word))
  );
}
