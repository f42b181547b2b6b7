import { blockingWork, inActions } from "../../hazards/findings";
import type { HazardRule } from "../../hazards/rule";
import { indexCreated } from "../../reading/table-parts";

export const blockingIndexBuild: HazardRule = {
  name: "blocking-index-build",
  severity: "warning",
  harm: "blocking",
  advice:
    "Ask for no lock, so that the server refuses if it needs one. Build a full-text or spatial index with an online tool such as gh-ost.",
  safeWay: {
    sql: "ALTER TABLE orders ADD INDEX by_code (code), ALGORITHM=INPLACE, LOCK=NONE;",
    rails: "add_index :orders, :code, algorithm: :inplace",
  },
  find(phrase) {
    const describe = (name: string) => `Builds an index on ${name} while blocking writes`;
    const isSpecial = (words: readonly string[]) => words.includes("FULLTEXT") || words.includes("SPATIAL");
    const index = indexCreated(phrase);
    if (index) return isSpecial(phrase.words) ? [{ table: index.table, describe }] : [];
    return inActions(phrase, (action) => isSpecial(action.words) && describe);
  },
  observe: (observed) => blockingWork(observed, "indexed", "Builds an index on"),
};
