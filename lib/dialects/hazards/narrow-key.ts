import { columnsDeclared } from "../reading/table-parts";
import type { HazardRule } from "./rule";

const NARROW = /^(?:(?:TINY|SMALL|MEDIUM)?INT[24]?|INTEGER|(?:SMALL)?SERIAL)$/;

export const narrowKey: HazardRule = {
  name: "narrow-key",
  severity: "warning",
  harm: "taste",
  advice: "Use bigint. Widening a key later rewrites every table that refers to it.",
  safeWay: {
    sql: "CREATE TABLE orders (id bigint PRIMARY KEY);",
    rails: "create_table :orders, id: :bigint",
  },
  find: (phrase) =>
    columnsDeclared(phrase)
      .filter(({ definition }) => definition.has("PRIMARY KEY") && NARROW.test(definition.words[0] ?? ""))
      .map(({ name }) => ({ describe: () => `The key ${name} can run out of numbers` })),
};
