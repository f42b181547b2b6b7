import { tableCreated, tablesDropped } from "../reading/table-ddl";
import type { HazardRule } from "./rule";

export const dropTable: HazardRule = {
  name: "drop-table",
  severity: "danger",
  harm: "data",
  advice: "Rename the table first, and drop it in a later release once nothing has missed it.",
  safeWay: {
    sql: "ALTER TABLE orders RENAME TO orders_unused;",
    rails: "rename_table :orders, :orders_unused",
  },
  find(phrase) {
    // MariaDB's CREATE OR REPLACE TABLE drops the old one.
    const tables = phrase.after("CREATE OR REPLACE TABLE") ? [tableCreated(phrase)] : tablesDropped(phrase);
    return tables.map((table) => ({ table, describe: (name) => `Drops ${name} with all its rows` }));
  },
};
