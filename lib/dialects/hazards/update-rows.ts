import { rowWrites } from "../reading/table-mentions";
import type { HazardRule } from "./rule";

export const updateRows: HazardRule = {
  name: "update-rows",
  severity: "warning",
  advice: "The rows stay locked until it commits. On a large table, update in batches outside the migration.",
  find: (phrase) =>
    rowWrites(phrase)
      .filter(({ verb }) => verb === "UPDATE")
      .map(({ table }) => ({ table, describe: (name) => `Overwrites values in ${name}` })),
};
