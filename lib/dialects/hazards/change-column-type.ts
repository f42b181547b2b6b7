import type { Phrase, SqlName } from "../reading/phrase";
import { readAlterTable } from "../reading/table-ddl";
import type { HazardRule } from "./rule";

export const changeColumnType: HazardRule = {
  name: "change-column-type",
  severity: "warning",
  advice:
    "A new type may rewrite the table under a lock, and round or cut values. On a large table, add a new column and fill it in batches.",
  find(phrase) {
    const { table, actions = [] } = readAlterTable(phrase) ?? {};
    return actions
      .flatMap((action) => columnRedefined(action) ?? [])
      .map(({ bare }) => ({ table, describe: (name: string) => `Redefines column ${bare} of ${name}` }));
  },
};

function columnRedefined(action: Phrase): SqlName | undefined {
  const restated = action.after("MODIFY") ?? action.after("CHANGE");
  if (restated) return restated.without("COLUMN", "IF EXISTS").nameAt();
  const altered = action.after("ALTER")?.without("COLUMN");
  return altered?.afterName().without("SET DATA").after("TYPE") && altered.nameAt();
}
