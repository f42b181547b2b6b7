import { tableCreated } from "../reading/table-ddl";
import { columnsDeclared } from "../reading/table-parts";
import type { HazardRule } from "./rule";

export const duplicateColumn: HazardRule = {
  name: "duplicate-column",
  severity: "warning",
  harm: "failure",
  advice: "Name each column once. MySQL takes the last value without a word.",
  safeWay: {
    sql: "UPDATE orders SET note = 'one';",
    rails: 'Order.update_all(note: "one")',
  },
  find(phrase) {
    const assigned = phrase
      .after("UPDATE")
      ?.past("SET")
      ?.items()
      .filter((item) => item.words[1] === "=");
    const declared = tableCreated(phrase) ? columnsDeclared(phrase).map(({ name }) => name) : [];
    const names = (assigned?.map((item) => item.nameAt()?.bare ?? "") ?? declared).map((name) =>
      name.toLowerCase(),
    );
    const twice = names.find((name, index) => names.indexOf(name) < index);
    return twice ? [{ describe: () => `Names column ${twice} twice` }] : [];
  },
};
