import type { MigrationOptions, SchemaStatement } from "@/lib/schema/change";
import { withLeftOut } from "@/lib/schema/omit";
import { accessFor } from "./access";
import { build, isAltered } from "./build";
import { decide } from "./decide";
import { toGraph } from "./nodes";
import type { PostgresSnapshot } from "./objects";
import { carryPositions } from "./positions";
import { statementsFor } from "./steps";
import { tearDown } from "./teardown";
import type { Transition } from "./transition";
import { resetSettings } from "./trimmings";
import { writerOf } from "./writers";

export function migrate(
  from: PostgresSnapshot,
  to: PostgresSnapshot,
  _options: MigrationOptions = {},
): SchemaStatement[] {
  const [present, wanted] = withLeftOut(from, to);
  const transition = decide(toGraph(present), toGraph(wanted));
  const teardown = tearDown(transition);
  const positions = carryPositions(transition);
  const statements = [
    ...positions.save,
    ...teardown.first,
    ...release(transition),
    ...build(transition, accessFor(from, to, transition)),
    ...positions.restore,
    ...teardown.last,
  ];
  // New enum labels go first, so that all the rest can be one transaction.
  return [
    ...statements.filter(({ outsideTransaction }) => outsideTransaction),
    ...withUncheckedBodies(statements.filter(({ outsideTransaction }) => !outsideTransaction)),
  ];
}

function release(transition: Transition): SchemaStatement[] {
  return transition.to.objects.flatMap((wanted) => {
    const present = isAltered(wanted, transition) ? transition.from.get(wanted.id) : undefined;
    if (!present) return [];
    const released = writerOf(wanted).release?.(present, wanted, transition) ?? [];
    return statementsFor(wanted, [...resetSettings(present, present, wanted), ...released]);
  });
}

/** The server does not record what a function's body uses, so that may be created after the function. */
function withUncheckedBodies(statements: readonly SchemaStatement[]): readonly SchemaStatement[] {
  const definesRoutine = ({ sql }: SchemaStatement) =>
    /^CREATE (OR REPLACE )?(FUNCTION|PROCEDURE) /.test(sql);
  if (!statements.some(definesRoutine)) return statements;
  return [{ sql: "SET check_function_bodies = off" }, ...statements, { sql: "RESET check_function_bodies" }];
}
