import type { HazardRule } from "../../hazards/rule";
import { readAlterTable } from "../../reading/table-ddl";
import { indexCreated } from "../../reading/table-parts";

export const forcedLock: HazardRule = {
  name: "forced-lock",
  severity: "warning",
  harm: "blocking",
  advice: "Ask for no lock. The server then refuses if it needs one.",
  safeWay: {
    sql: "ALTER TABLE orders ADD INDEX by_code (code), LOCK=NONE;",
    rails: "add_index :orders, :code, algorithm: :inplace",
  },
  find(phrase) {
    const mode = phrase.past("LOCK")?.without("=").words[0];
    const table = readAlterTable(phrase)?.table ?? indexCreated(phrase)?.table;
    const blocks = mode === "SHARED" ? "writes" : "reads and writes";
    const isAsked = table && (mode === "SHARED" || mode === "EXCLUSIVE");
    return isAsked ? [{ table, describe: (name) => `Asks to block ${blocks} on ${name} throughout` }] : [];
  },
};
