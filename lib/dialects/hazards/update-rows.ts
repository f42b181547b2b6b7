import { rowWrites } from "../reading/row-writes";
import type { HazardRule } from "./rule";

export const updateRows: HazardRule = {
  name: "update-rows",
  severity: "warning",
  harm: "data",
  advice: "The rows stay locked until it commits. On a large table, update in batches outside the migration.",
  safeWay: {
    sql: "UPDATE orders SET \u2026 WHERE id BETWEEN 1 AND 10000; -- and so on, each committed",
    rails: "Order.in_batches.update_all(\u2026) # in a task",
  },
  find: (phrase) =>
    rowWrites(phrase)
      .filter(({ verb }) => verb === "UPDATE")
      .map(({ table }) => ({
        table,
        describe: (name) =>
          `Overwrites values in ${phrase.has("WHERE") || phrase.has("MERGE") ? "" : "every row of "}${name}`,
      })),
};
