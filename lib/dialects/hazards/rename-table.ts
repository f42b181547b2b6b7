import { tablesRenamed } from "../reading/table-ddl";
import type { HazardRule } from "./rule";

export const renameTable: HazardRule = {
  name: "rename-table",
  severity: "warning",
  harm: "breaking",
  advice: "Leave a view under the old name until no running code uses it.",
  safeWay: {
    sql: "ALTER TABLE orders RENAME TO purchases;\nCREATE VIEW orders AS SELECT * FROM purchases;",
    rails: 'rename_table :orders, :purchases\nexecute "CREATE VIEW orders AS SELECT * FROM purchases"',
  },
  find: (phrase) =>
    tablesRenamed(phrase).map(({ from }) => ({
      table: from,
      describe: (name) => `Renames ${name}, which breaks code that is running`,
    })),
};
