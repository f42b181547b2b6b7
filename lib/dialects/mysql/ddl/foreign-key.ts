import { groupBy } from "@/lib/schema/graph";
import { quoteName } from "../quote";
import type { ForeignKey } from "./objects";
import type { Step } from "./step";
import { isAdded, type Transition } from "./transition";

export function dropForeignKeys(transition: Transition): Step[] {
  const { from, to, removed } = transition;
  const keys = from.objects.filter((object) => object.form === "foreign key");
  const goesWithItsTable = ({ parent, references }: ForeignKey) =>
    !to.has(parent) && (!references || references.table === parent || to.has(references.table));
  const dropped = keys.filter((key) => removed.has(key.id) && !goesWithItsTable(key));
  return byTable(dropped, transition, ({ bareName }) => `DROP FOREIGN KEY ${quoteName(bareName)}`);
}

/** Those of new tables are in their CREATE TABLE. These have rows to check. */
export function addForeignKeys(transition: Transition): Step[] {
  const keys = transition.to.objects.filter((object) => object.form === "foreign key");
  const added = keys.filter((key) => isAdded(key, transition) && transition.from.has(key.parent));
  const steps = byTable(added, transition, ({ definition }) => `ADD ${definition}`);
  return steps.map((step) => ({ ...step, needs: { foreign_key_checks: "ON" } }));
}

function byTable(
  keys: readonly ForeignKey[],
  { from }: Transition,
  clause: (key: ForeignKey) => string,
): Step[] {
  return [...groupBy(keys, ({ parent }) => [parent])].map(([table, group]) => ({
    sql: `ALTER TABLE ${quoteName(from.get(table)?.bareName ?? "")} ${group.map(clause).join(",\n  ")}`,
    object: group.length === 1 ? group[0]?.id : table,
  }));
}
