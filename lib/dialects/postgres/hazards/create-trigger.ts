import type { HazardRule } from "../../hazards/rule";

export const createTrigger: HazardRule = {
  name: "create-trigger",
  severity: "warning",
  harm: "breaking",
  advice: "Keep the migration short, since writes wait until it commits.",
  safeWay: {
    sql: "-- the trigger alone in its migration",
    rails: "# the trigger alone in its migration",
  },
  find(phrase) {
    const table = phrase
      .after("CREATE")
      ?.without("OR REPLACE", "CONSTRAINT")
      .after("TRIGGER")
      ?.past("ON")
      ?.nameAt();
    return table
      ? [
          {
            table,
            describe: (name) => `Waits for every write to ${name}, and holds up all that come meanwhile`,
          },
        ]
      : [];
  },
};
