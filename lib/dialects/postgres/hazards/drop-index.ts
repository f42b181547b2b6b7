import type { HazardRule } from "../../hazards/rule";
import type { Phrase } from "../../reading/phrase";

export const dropIndex: HazardRule = {
  name: "drop-index",
  severity: "warning",
  harm: "breaking",
  advice: "Drop it concurrently, in a migration with no transaction.",
  safeWay: {
    sql: "-- signalbox:no-transaction\nDROP INDEX CONCURRENTLY by_code;",
    rails: "disable_ddl_transaction!\nremove_index :orders, :code, algorithm: :concurrently",
  },
  find: (phrase) => (isPlainDrop(phrase) ? [{ describe }] : []),
  observe: ({ took }, phrases) =>
    phrases.some(isPlainDrop) ? took.slice(0, 1).map(({ table }) => ({ seen: table, describe })) : [],
};

function isPlainDrop(phrase: Phrase): boolean {
  return phrase.after("DROP INDEX") !== undefined && !phrase.has("CONCURRENTLY");
}

function describe(name: string): string {
  return `Waits for every query on ${name}, and holds up all that come meanwhile`;
}
