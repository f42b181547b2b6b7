import { quoteName } from "../quote";
import { dropInherited, isPartitioned, sources } from "./inheritance";
import type { Constraint } from "./objects";
import { goesWithParentIndex } from "./table-index";
import type { Writer } from "./writer";

export const constraint: Writer<Constraint> = {
  describe: declareConstraint,

  create(object, transition) {
    if (sources(object, transition).length > 0) return [];
    // Each partition's share is an object of its own, with its own name, and is attached afterwards.
    const only = object.index && isPartitioned(object.parent, transition.to) ? "ONLY " : "";
    return [`ALTER TABLE ${only}${object.table} ADD ${declareConstraint(object)}`];
  },

  drop(object, transition) {
    if (goesWithParentIndex(object, transition)) return [];
    const sql = dropInherited(object, transition);
    return sql ? [sql] : [];
  },

  canAlter: (from, to) => from.body === to.body && (to.validated || !from.validated),

  alter(from, to) {
    if (from.validated === to.validated) return [];
    return [`ALTER TABLE ${to.table} VALIDATE CONSTRAINT ${quoteName(to.bareName)}`];
  },
};

export function declareConstraint({ bareName, body, validated }: Constraint): string {
  return `CONSTRAINT ${quoteName(bareName)} ${body}${validated ? "" : " NOT VALID"}`;
}
