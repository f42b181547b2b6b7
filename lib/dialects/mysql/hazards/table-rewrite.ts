import { blockingWork, inActions } from "../../hazards/findings";
import type { HazardRule } from "../../hazards/rule";
import type { Phrase } from "../../reading/phrase";
import { columnAdded, columnRestated, constraintAdded } from "../../reading/table-parts";

const COPYING = [
  "CONVERT TO",
  "ENGINE",
  "PARTITION BY",
  "REMOVE PARTITIONING",
  "REORGANIZE PARTITION",
  "COALESCE PARTITION",
  "REBUILD PARTITION",
  "ORDER BY",
];

export const tableRewrite: HazardRule = {
  name: "table-rewrite",
  severity: "warning",
  harm: "blocking",
  advice: "Add a new column or table and fill it in batches, or use an online tool such as gh-ost.",
  safeWay: {
    sql: "ALTER TABLE orders ADD COLUMN total_new bigint;\n-- fill it in batches, move the code over, and drop the old one",
    rails:
      "add_column :orders, :total_new, :bigint\n# fill it in batches, move the code over, and remove the old one",
  },
  find: (phrase) =>
    inActions(
      phrase,
      (action) => copies(action, phrase) && ((name) => `Likely copies ${name} while blocking writes`),
    ).slice(0, 1),
  observe: (observed) => blockingWork(observed, "rewrote", "Rewrites"),
};

function copies(action: Phrase, whole: Phrase): boolean {
  const added = columnAdded(action)?.definition;
  if (added) return ["STORED", "PERSISTENT", "AUTO_INCREMENT", "DEFAULT ("].some((words) => added.has(words));
  if (action.after("DROP PRIMARY KEY")) return !whole.has("ADD PRIMARY KEY");
  const constraint = constraintAdded(action);
  const checksRows = constraint?.after("FOREIGN KEY") ?? constraint?.after("CHECK");
  const asksForIt = action.after("ALGORITHM")?.has("COPY");
  return Boolean(
    columnRestated(action) || checksRows || asksForIt || COPYING.some((words) => action.after(words)),
  );
}
