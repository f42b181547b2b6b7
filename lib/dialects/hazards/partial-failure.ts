import type { Phrase } from "../reading/phrase";
import { rowWrites } from "../reading/row-writes";
import { readAlterTable } from "../reading/table-ddl";
import { indexCreated } from "../reading/table-parts";
import type { HazardRule } from "./rule";

export const partialFailure: HazardRule = {
  name: "partial-failure",
  severity: "warning",
  harm: "failure",
  advice: "Give each change that cannot be rolled back a migration of its own.",
  safeWay: {
    sql: "-- one file for each statement, or one ALTER TABLE with all its actions",
    rails: "change_table(:orders, bulk: true) { |t| \u2026 }",
  },
  find(phrase, { inTransaction, earlier }) {
    // Said once, at the second change.
    if (inTransaction || !isChange(phrase)) return [];
    const [first, last] = [earlier.findIndex(isChange), earlier.findLastIndex(isChange)];
    const table = readAlterTable(phrase)?.table ?? indexCreated(phrase)?.table ?? rowWrites(phrase)[0]?.table;
    if (first < 0 || first !== last || !table) return [];
    return [
      {
        table,
        describe: (name) =>
          `Changes ${name} outside a transaction: if that fails, the statement before it stays`,
      },
    ];
  },
};

function isChange({ words }: Phrase): boolean {
  return /^(?:CREATE|ALTER|DROP|RENAME|INSERT|UPDATE|DELETE)$/.test(words[0] ?? "");
}
