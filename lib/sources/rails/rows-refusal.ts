import { listOf } from "@/lib/core/words";
import { labelOf, type Migration } from "../migration";
import { DEPENDS_ON_ROWS, type RowDependence } from "../row-dependence";
import type { Order } from "../source";
import type { Dependence } from "./row-watch";
import { errorAt, flagToStopShort } from "./setback";

export interface Finding extends Dependence {
  readonly migration: Migration;
}

const OTHERS_LISTED = 10;

/** Names each migration whose SQL depends on rows, and the ways on. */
export function rowsRefusal(order: Order, first: Finding, others: readonly Finding[]): Error {
  const findings = [first, ...others];
  const count = order.migrations.indexOf(first.migration);
  const details: RowDependence = {
    dependents: findings.map(({ migration: { version, name }, tables }) => ({ version, name, tables })),
    before: { count, last: order.migrations[count - 1]?.version },
    copyHelps: first.copyHelps,
  };
  const labels = others.map(
    ({ migration, tables }) => `${labelOf(migration)} (${listOf(tables) || "no table"})`,
  );
  const also = others.length > 0 ? `\nSo does that of ${listOf(labels, OTHERS_LISTED)}.` : "";
  const reason = `${first.reason}, so its SQL depends on data that the scratch copy does not hold.${also}`;
  const nextStep = waysOn(order, first).join("\n");
  return errorAt(
    order,
    first.migration,
    { reason, line: first.line },
    { code: DEPENDS_ON_ROWS, kind: "refused", nextStep, details },
  );
}

function waysOn(order: Order, { migration, copyHelps }: Finding): string[] {
  const flag = flagToStopShort(order, migration);
  return [
    ...(flag ? [`To go as far as the one before it: ${flag}`] : []),
    ...(copyHelps ? ["To rehearse with a copy of the tables that are read: --copy-rows"] : []),
    "To run it as Ruby on the target, which no bundle can do: plan or apply with --as-code",
  ];
}
