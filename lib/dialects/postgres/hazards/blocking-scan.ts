import { blockingWork, inActions } from "../../hazards/findings";
import type { HazardRule } from "../../hazards/rule";
import { columnAltered, constraintAdded } from "../../reading/table-parts";

export const blockingScan: HazardRule = {
  name: "blocking-scan",
  severity: "warning",
  harm: "blocking",
  advice:
    "Add the constraint as NOT VALID, and validate it in a later migration. A valid check for NULL lets SET NOT NULL skip its scan.",
  safeWay: {
    sql: "ALTER TABLE orders ADD CONSTRAINT has_note CHECK (note IS NOT NULL) NOT VALID;\n-- in the next migration:\nALTER TABLE orders VALIDATE CONSTRAINT has_note;",
    rails:
      'add_check_constraint :orders, "note IS NOT NULL", name: "has_note", validate: false\n# in the next migration:\nvalidate_check_constraint :orders, name: "has_note"',
  },
  find(phrase, { earlier, sharing }) {
    const describe = (blocks: string) => (name: string) => `Reads all of ${name} while blocking ${blocks}`;
    const domain = phrase.after("ALTER DOMAIN");
    if (domain && (domain.has("ADD") || domain.has("SET NOT NULL")) && !domain.has("NOT VALID")) {
      return [{ describe: () => "Reads every table that uses the domain while blocking writes" }];
    }
    const holdsLock = () => earlier.slice(earlier.length - sharing).some((other) => other.has("NOT VALID"));
    return inActions(phrase, (action) => {
      if (action.has("NOT VALID")) return undefined;
      if (constraintAdded(action)?.after("FOREIGN KEY")) return describe("writes");
      const setsNotNull =
        columnAltered(action)?.definition.after("SET NOT NULL") &&
        !earlier.some((other) => other.has("VALIDATE"));
      const scans =
        setsNotNull || (action.after("ADD") && action.has("CHECK")) || action.after("ATTACH PARTITION");
      return scans || (action.after("VALIDATE") && holdsLock()) ? describe("reads and writes") : undefined;
    });
  },
  observe: (observed) => blockingWork(observed, "scanned", "Reads all of"),
};
