import type { HazardRule } from "../../hazards/rule";

export const renameEnumLabel: HazardRule = {
  name: "rename-enum-label",
  severity: "warning",
  harm: "breaking",
  advice: "Add the new label, move the code and the rows over, and leave the old one.",
  safeWay: {
    sql: "ALTER TYPE state ADD VALUE 'sent' AFTER 'shipped';",
    rails: 'add_enum_value :state, "sent", after: "shipped"',
  },
  find: (phrase) =>
    phrase.after("ALTER TYPE")?.has("RENAME VALUE")
      ? [{ describe: () => "Renames a label of an enum, which breaks code that is running" }]
      : [],
};
