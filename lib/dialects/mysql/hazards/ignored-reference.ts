import type { HazardRule } from "../../hazards/rule";
import { columnsDeclared } from "../../reading/table-parts";

export const ignoredReference: HazardRule = {
  name: "ignored-reference",
  severity: "warning",
  harm: "failure",
  advice: "Write the foreign key as a clause of its own.",
  safeWay: {
    sql: "FOREIGN KEY (customer_id) REFERENCES customers (id)",
    rails: "add_foreign_key :orders, :customers",
  },
  find(phrase, { server }) {
    // MariaDB from 10.5 and MySQL from 9.0 do make the key.
    const [major = 0, minor = 0] = server?.version.split(".").map(Number) ?? [];
    const obeys = server?.flavour === "MariaDB" ? major * 100 + minor >= 1005 : major >= 9;
    return columnsDeclared(phrase)
      .filter(({ definition }) => !obeys && definition.has("REFERENCES"))
      .map(({ name }) => ({
        describe: () => `MySQL accepts REFERENCES on the column ${name}, and makes no foreign key`,
      }));
  },
};
