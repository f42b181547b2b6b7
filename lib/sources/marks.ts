import type { RowChange } from "./history/row";
import { canonicalVersion, type Migration, type MigrationName } from "./migration";
import { afterOpening } from "./scripts/compose";
import type { Composition, Order } from "./source";
import type { Step } from "./step";

/** One that is to be taken out of a history may have no file. */
export type Marked = Migration | MigrationName;

/** What marking does to the history table, in the order's direction. */
export function markChanges(
  { ledger, direction }: Pick<Order, "ledger" | "direction">,
  marked: Marked,
): RowChange[] {
  return direction === "up" && "up" in marked ? ledger.markApplied(marked) : ledger.markUndone(marked);
}

/** Steps that write to the history, and run nothing of the migrations. */
export function composeMarks(order: Order, marks: readonly Marked[]): Composition {
  const forward = marks.map((marked, index) => {
    const step = stepOf(order, marked, markChanges(order, marked));
    return index === 0 ? afterOpening(order, step) : step;
  });
  return { session: order.sessionWith([]), forward, ...wayBack(order, marks), assumedEmpty: [], notes: [] };
}

function wayBack(order: Order, marks: readonly Marked[]): Pick<Composition, "reverse" | "reverseStop"> {
  const { ledger, direction, history } = order;
  const entries = new Map(history.entries.map((entry) => [canonicalVersion(entry.version), entry]));
  const reverse: Step[] = [];
  for (const marked of marks.toReversed()) {
    const { version, name } = marked;
    const entry = entries.get(version);
    if (direction === "up" && (!entry || entry.state === "outdated"))
      reverse.push(stepOf(order, marked, [ledger.erase(marked)]));
    else if (direction === "down" && !entry?.state && "up" in marked)
      reverse.push(stepOf(order, marked, [ledger.record(marked)]));
    else
      return {
        reverse,
        reverseStop: { version, name, reason: "had a row in the history that is not put back" },
      };
  }
  return { reverse };
}

function stepOf({ ledger }: Order, marked: Marked, changes: readonly RowChange[]): Step {
  const { version, name } = marked;
  const file = "up" in marked ? marked.up.shownAs : "the history";
  return { version, name, file, transaction: true, statements: ledger.written(changes), isMark: true };
}
