import type { HazardRule } from "../../hazards/rule";

export const renameSchema: HazardRule = {
  name: "rename-schema",
  severity: "warning",
  harm: "breaking",
  advice: "Make the new schema beside the old, and put both on the search path while the tables move.",
  safeWay: {
    sql: "CREATE SCHEMA sales;",
    rails: 'create_schema "sales"',
  },
  find: (phrase) =>
    phrase.after("ALTER SCHEMA")?.has("RENAME TO")
      ? [{ describe: () => "Renames a schema, which breaks code that is running" }]
      : [],
};
