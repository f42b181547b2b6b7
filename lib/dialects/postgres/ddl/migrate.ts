import type { MigrationOptions, SchemaStatement } from "@/lib/schema/change";
import { withLeftOut } from "@/lib/schema/omit";
import { selectChanges } from "@/lib/schema/selection";
import { accessFor } from "./access";
import { build } from "./build";
import { decide } from "./decide";
import { toGraph } from "./nodes";
import type { PostgresSnapshot } from "./objects";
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
  const { renames = [] } = options;
  const to = selectChanges(from, target, options);
  const [present, wanted] = withLeftOut(from, to);
  const renamed = applyRenames(present, wanted, renames, from.omissions ?? {});
  const transition = decide(toGraph(renamed.objects), toGraph(wanted));
  const teardown = tearDown(transition);
  const positions = carryPositions(transition);
  const statements: SchemaStatement[] = [
    ...renamed.statements,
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
