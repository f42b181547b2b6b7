import { rowWrites } from "../reading/table-mentions";
import type { HazardRule } from "./rule";

export const deleteRows: HazardRule = {
  name: "delete-rows",
  severity: "danger",
  advice: "Count the rows that match on the target first, and keep a copy of them.",
  find: (phrase) =>
    rowWrites(phrase)
      .filter(({ verb }) => verb === "DELETE")
      .map(({ table }) => ({ table, describe: (name) => `Deletes rows of ${name}` })),
};
