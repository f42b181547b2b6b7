import { rowWrites } from "../reading/row-writes";
import type { HazardRule } from "./rule";

export const deleteRows: HazardRule = {
  name: "delete-rows",
  severity: "danger",
  harm: "data",
  advice: "Count the rows that match on the target first, and keep a copy of them.",
  safeWay: {
    sql: "CREATE TABLE old_orders AS SELECT * FROM orders WHERE \u2026;",
    rails: "Order.where(\u2026).in_batches.delete_all # in a task, after a backup",
  },
  find: (phrase) =>
    rowWrites(phrase)
      .filter(({ verb }) => verb === "DELETE")
      .map(({ table }) => ({
        table,
        describe: (name) =>
          `Deletes ${phrase.has("WHERE") || phrase.has("MERGE") ? "" : "all "}rows of ${name}`,
      })),
};
