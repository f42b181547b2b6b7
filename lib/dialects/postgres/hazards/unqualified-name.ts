import type { HazardRule } from "../../hazards/rule";
import { readAlterTable, tableCreated } from "../../reading/table-ddl";

export const unqualifiedName: HazardRule = {
  name: "unqualified-name",
  severity: "warning",
  harm: "taste",
  advice: "Name the schema.",
  safeWay: {
    sql: "CREATE TABLE shop.orders ();",
    rails: 'create_table "shop.orders"',
  },
  find(phrase) {
    const table = tableCreated(phrase) ?? readAlterTable(phrase)?.table;
    return table && !table.qualifier
      ? [{ describe: () => `Which ${table.bare} is meant depends on the search path` }]
      : [];
  },
};
