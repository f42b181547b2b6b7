import type { HazardRule } from "./rule";

export const dropSchema: HazardRule = {
  name: "drop-schema",
  severity: "danger",
  harm: "data",
  advice: "Drop the tables one by one, so that each loss is seen.",
  safeWay: {
    sql: "DROP TABLE archive.orders;\nDROP SCHEMA archive;",
    rails: 'drop_table "archive.orders"\nexecute "DROP SCHEMA archive"',
  },
  find(phrase) {
    const dropped = phrase.after("DROP SCHEMA") ?? phrase.after("DROP DATABASE");
    if (!dropped) return [];
    const name = dropped.without("IF EXISTS").nameAt()?.bare ?? "a schema";
    return [{ describe: () => `Drops ${name} with whatever is in it` }];
  },
};
