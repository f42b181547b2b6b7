import type { MigrationOptions, SchemaStatement } from "@/lib/schema/change";
import { selectChanges } from "@/lib/schema/selection";
import { accessFor, withOwnRightsKept } from "./access";
import { build } from "./build";
import { decide } from "./decide";
import { sidesWithLeftOut } from "./left-out";
import { toGraph } from "./nodes";
import type { PostgresSnapshot } from "./objects";
import { forAnyOwner } from "./portable";
import { carryPositions } from "./positions";
import { applyRenames } from "./renames";
import { statementsFor } from "./steps";
import { tearDown } from "./teardown";
import type { Transition } from "./transition";
import { resetSettings } from "./trimmings";
import { writerOf } from "./writers";

export function migrate(
  from: PostgresSnapshot,
  target: PostgresSnapshot,
  options: MigrationOptions = {},
): SchemaStatement[] {
  const to = selectChanges(from, target, options);
  const [present, wanted] = sidesWithLeftOut(from, to);
  const renamed = applyRenames(present, wanted, options, from.omissions ?? {});
  const transition = decide(toGraph(renamed.objects), toGraph(wanted));
  const teardown = tearDown(transition);
  const positions = carryPositions(transition);
  const built = [...build(transition, accessFor(from, to, transition)), ...positions.restore];
  const written: SchemaStatement[] = [
    ...renamed.statements,
    ...positions.save,
    ...teardown.first,
    ...release(transition),
    ...withOwnRightsKept(built, transition),
    ...teardown.last,
  ];
  const statements = options.portable ? written.map((each) => forAnyOwner(each, transition)) : written;
  // New enum labels go first, so that all the rest can be one transaction.
  return [
    ...statements.filter(({ outsideTransaction }) => outsideTransaction),
    ...withUncheckedBodies(statements.filter(({ outsideTransaction }) => !outsideTransaction)),
  ];
}

function release(transition: Transition): SchemaStatement[] {
  return [...transition.altered].flatMap((id) => {
    const [present, wanted] = [transition.from.get(id), transition.to.get(id)];
    if (!present || !wanted) return [];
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
