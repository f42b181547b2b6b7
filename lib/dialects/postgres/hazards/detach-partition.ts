import { inActions } from "../../hazards/findings";
import type { HazardRule } from "../../hazards/rule";

export const detachPartition: HazardRule = {
  name: "detach-partition",
  severity: "warning",
  harm: "breaking",
  advice: "From PostgreSQL 14, detach it concurrently, in a migration with no transaction.",
  safeWay: {
    sql: "-- signalbox:no-transaction\nALTER TABLE orders DETACH PARTITION old_orders CONCURRENTLY;",
    rails: 'disable_ddl_transaction!\nexecute "ALTER TABLE orders DETACH PARTITION old_orders CONCURRENTLY"',
  },
  find: (phrase) =>
    inActions(
      phrase,
      (action) =>
        action.after("DETACH PARTITION") &&
        !action.has("CONCURRENTLY") &&
        !action.has("FINALIZE") &&
        ((name) => `Waits for every query on any partition of ${name}, and holds up all that come meanwhile`),
    ),
};
