import { blockingWork, inActions } from "../../hazards/findings";
import type { HazardRule } from "../../hazards/rule";
import { indexCreated } from "../../reading/table-parts";

export const blockingIndexBuild: HazardRule = {
  name: "blocking-index-build",
  severity: "warning",
  harm: "blocking",
  advice: "Build the index concurrently, in a migration with no transaction. A key can then take it over.",
  safeWay: {
    sql: "-- signalbox:no-transaction\nCREATE UNIQUE INDEX CONCURRENTLY by_code ON orders (code);\nALTER TABLE orders ADD UNIQUE USING INDEX by_code;",
    rails: "disable_ddl_transaction!\nadd_index :orders, :code, algorithm: :concurrently",
  },
  find(phrase) {
    const describe = (blocks: string) => (name: string) =>
      `Builds an index on ${name} while blocking ${blocks}`;
    const index = indexCreated(phrase);
    if (index) return index.isConcurrent ? [] : [{ table: index.table, describe: describe("writes") }];
    if (phrase.after("REINDEX")) {
      const table = phrase.past("TABLE")?.nameAt();
      return phrase.has("CONCURRENTLY") ? [] : [{ table, describe: describe("reads and writes") }];
    }
    return inActions(phrase, (action) => {
      const needsIndex =
        action.after("ADD") && ["UNIQUE", "PRIMARY KEY", "EXCLUDE"].some((kind) => action.has(kind));
      const hasOne = action.has("USING INDEX") && !action.has("USING INDEX TABLESPACE");
      return needsIndex && !hasOne && describe("reads and writes");
    });
  },
  observe: (observed) => blockingWork(observed, "indexed", "Builds an index on"),
};
