import type { HazardRule } from "../../hazards/rule";
import { columnsDeclared } from "../../reading/table-parts";

export const charColumn: HazardRule = {
  name: "char-column",
  severity: "warning",
  harm: "taste",
  advice: "Use text, with a check if the length matters.",
  safeWay: {
    sql: "ALTER TABLE orders ADD COLUMN code text;",
    rails: "add_column :orders, :code, :text",
  },
  find: (phrase) =>
    columnsDeclared(phrase)
      .filter(({ definition }) =>
        /^(?:CHAR|CHARACTER(?: VARYING)?|VARCHAR) \(/.test(definition.words.join(" ")),
      )
      .map(({ name }) => ({ describe: () => `The length of ${name} takes a lock to change` })),
};
