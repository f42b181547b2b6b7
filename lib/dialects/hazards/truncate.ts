import type { HazardRule } from "./rule";

export const truncate: HazardRule = {
  name: "truncate",
  severity: "danger",
  harm: "data",
  advice: "Copy the rows to another table first, if they may be wanted again.",
  safeWay: {
    sql: "CREATE TABLE old_orders AS SELECT * FROM orders;",
    rails: 'execute "CREATE TABLE old_orders AS SELECT * FROM orders"',
  },
  find(phrase) {
    const others = phrase.words.includes("CASCADE") ? " and of every table that refers to it" : "";
    const items = phrase.after("TRUNCATE")?.without("TABLE").items() ?? [];
    return items.map((item) => ({
      table: item.without("ONLY").nameAt(),
      describe: (name) => `Deletes all rows of ${name}${others}`,
    }));
  },
};
