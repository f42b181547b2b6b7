import type { HazardRule } from "../../hazards/rule";

export const enumPosition: HazardRule = {
  name: "enum-position",
  severity: "warning",
  harm: "taste",
  advice: "Say where it goes.",
  safeWay: {
    sql: "ALTER TYPE state ADD VALUE 'packed' BEFORE 'shipped';",
    rails: 'add_enum_value :state, "packed", before: "shipped"',
  },
  find(phrase) {
    const added = phrase.after("ALTER TYPE")?.past("ADD VALUE");
    return added && !added.has("BEFORE") && !added.has("AFTER")
      ? [{ describe: () => "The new label sorts last" }]
      : [];
  },
};
