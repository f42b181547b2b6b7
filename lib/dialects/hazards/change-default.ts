import { columnAltered } from "../reading/table-parts";
import { inActions } from "./findings";
import type { HazardRule } from "./rule";

export const changeDefault: HazardRule = {
  name: "change-default",
  severity: "warning",
  harm: "taste",
  advice:
    "With Rails' partial inserts, running code leaves out a value that equals the old default. Turn them off first.",
  safeWay: {
    sql: "INSERT INTO orders (state) VALUES ('open'); -- always name the value",
    rails: "config.active_record.partial_inserts = false",
  },
  find: (phrase) =>
    inActions(phrase, (action) => {
      const column = columnAltered(action);
      return (
        column?.definition.after("SET DEFAULT") &&
        ((name) => `Changes the default of ${column.name} in ${name}`)
      );
    }),
};
