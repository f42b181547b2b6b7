import { groupBy } from "@/lib/core/group-by";
import { quoteName } from "../quote";
import type { ForeignKey, Index } from "./objects";
import type { Step } from "./step";
import { indexesOf, isAdded, mayBeImplicit, startsWith, type Transition } from "./transition";

export function dropForeignKeys(transition: Transition): Step[] {
  const { from, to, removed } = transition;
  const keys = from.objects.filter((object) => object.form === "foreign key");
  const goesWithItsTable = ({ parent, references }: ForeignKey) =>
    !to.has(parent) && (!references || references.table === parent || to.has(references.table));
  const dropped = keys.filter((key) => removed.has(key.id) && !goesWithItsTable(key));
  return byTable(dropped, transition, (group) =>
    group.map(({ bareName }) => `DROP FOREIGN KEY ${quoteName(bareName)}`),
  );
}

/** Those of new tables are in their CREATE TABLE. These have rows to check. */
export function addForeignKeys(transition: Transition): Step[] {
  const keys = transition.to.objects.filter((object) => object.form === "foreign key");
  const added = keys.filter((key) => isAdded(key, transition) && transition.from.has(key.parent));
  const steps = byTable(added, transition, (group, table) => [
    ...pinIndexes(table, group, transition),
    ...group.map(({ definition }) => `ADD ${definition}`),
  ]);
  return steps.map((step) => ({ ...step, needs: { foreign_key_checks: "ON" } }));
}

/** The clauses that declare an index outright, so that adding the keys does not replace it. */
function pinIndexes(table: string, keys: readonly ForeignKey[], transition: Transition): string[] {
  const isAtRisk = (index: Index) =>
    !isAdded(index, transition) &&
    mayBeImplicit(index, transition.from) &&
    keys.some((key) => startsWith(key, index.columns) && key.bareName !== index.bareName);
  return indexesOf(table, transition.to)
    .filter(isAtRisk)
    .flatMap(({ bareName, definition }) => [`DROP INDEX ${quoteName(bareName)}`, `ADD ${definition}`]);
}

function byTable(
  keys: readonly ForeignKey[],
  { from }: Transition,
  clausesFor: (keys: readonly ForeignKey[], table: string) => string[],
): Step[] {
  return [...groupBy(keys, ({ parent }) => [parent])].map(([table, group]) => ({
    sql: `ALTER TABLE ${quoteName(from.get(table)?.bareName ?? "")} ${clausesFor(group, table).join(",\n  ")}`,
    object: group.length === 1 ? group[0]?.id : table,
  }));
}
