import { blockingWork, inActions } from "../../hazards/findings";
import type { HazardRule } from "../../hazards/rule";
import type { Phrase } from "../../reading/phrase";
import { functionsCalled } from "../../reading/table-mentions";
import { columnAdded, columnRetyped } from "../../reading/table-parts";

const VOLATILE = /^(?:random|nextval|clock_timestamp|timeofday|gen_random_\w+|uuid_generate_v\w+|uuidv\d)$/;
const MOVES = ["SET LOGGED", "SET UNLOGGED", "SET TABLESPACE", "SET ACCESS METHOD"];

export const tableRewrite: HazardRule = {
  name: "table-rewrite",
  severity: "warning",
  harm: "blocking",
  advice: "Add a plain column, fill it in batches, and move over to it. To reclaim space, use pg_repack.",
  safeWay: {
    sql: "ALTER TABLE orders ADD COLUMN total_new bigint;\n-- fill it in batches, move the code over, and drop the old one",
    rails:
      "add_column :orders, :total_new, :bigint\n# fill it in batches, move the code over, and remove the old one",
  },
  find(phrase) {
    const describe = (name: string) => `Likely rewrites ${name} while blocking reads and writes`;
    const compacted = phrase.after("CLUSTER") ?? (phrase.has("FULL") ? phrase.after("VACUUM") : undefined);
    if (!compacted) return inActions(phrase, (action) => rewrites(action) && describe).slice(0, 1);
    const named = compacted.after("(") ? compacted.parentheses()?.rest : compacted;
    return [{ table: named?.without("FULL", "FREEZE", "VERBOSE", "ANALYZE").nameAt(), describe }];
  },
  // TRUNCATE gives a table new files too, but copies nothing into them.
  observe: (observed, phrases) =>
    phrases.some((phrase) => phrase.after("TRUNCATE")) ? [] : blockingWork(observed, "rewrote", "Rewrites"),
};

function rewrites(action: Phrase): boolean {
  const added = columnAdded(action)?.definition;
  if (added) {
    const isNumbered = /SERIAL\d?$/.test(added.words[0] ?? "") || added.has("AS IDENTITY");
    return isNumbered || added.has("STORED") || functionsCalled(added).some((name) => VOLATILE.test(name));
  }
  // Text with no limit is nearly always a varchar that is set free, which moves nothing.
  const type = columnRetyped(action)?.definition;
  return type ? !/^(?:TEXT|VARCHAR)$/.test(type.words.join()) : MOVES.some((move) => action.after(move));
}
