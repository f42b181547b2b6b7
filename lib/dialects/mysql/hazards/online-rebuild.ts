import { inActions } from "../../hazards/findings";
import { blockingOf } from "../../hazards/observed";
import type { HazardRule } from "../../hazards/rule";

export const onlineRebuild: HazardRule = {
  name: "online-rebuild",
  severity: "warning",
  harm: "breaking",
  advice:
    "It needs free disk of the table's size, and replicas fall behind by as long as it takes. Add columns at the end, and ask for INSTANT.",
  safeWay: {
    sql: "ALTER TABLE orders ADD COLUMN rank int, ALGORITHM=INSTANT;",
    rails: "add_column :orders, :rank, :integer # with no after: or first:",
  },
  find: (phrase) =>
    inActions(phrase, (action) => (action.has("ADD PRIMARY KEY") || action.after("FORCE")) && describe),
  observe: (observed) =>
    observed.work
      .filter(({ table, did }) => did === "rewrote" && blockingOf(observed, table) === "nothing")
      .map(({ table }) => ({ seen: table, describe })),
};

function describe(name: string): string {
  return `Rebuilds ${name} and all its indexes, though reads and writes go on`;
}
