import { readAlterTable } from "../reading/table-ddl";
import { columnDropped } from "../reading/table-parts";
import type { HazardRule } from "./rule";

export const dropPartition: HazardRule = {
  name: "drop-partition",
  severity: "danger",
  harm: "data",
  advice: "Move the partition's rows out with EXCHANGE PARTITION first.",
  safeWay: {
    sql: "ALTER TABLE orders EXCHANGE PARTITION old WITH TABLE old_orders;",
    rails: 'execute "ALTER TABLE orders EXCHANGE PARTITION old WITH TABLE old_orders"',
  },
  find(phrase) {
    const { table, actions = [] } = readAlterTable(phrase) ?? {};
    return actions
      .filter((action) => action.after("DROP PARTITION") ?? action.after("TRUNCATE PARTITION"))
      .filter((action) => !columnDropped(action))
      .map(() => ({ table, describe: (name: string) => `Deletes the rows in a partition of ${name}` }));
  },
};
