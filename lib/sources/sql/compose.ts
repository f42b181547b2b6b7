import { toProblem } from "@/lib/core/errors";
import { irreversible } from "../irreversible";
import type { Direction, Migration } from "../migration";
import type { Composition, Order } from "../source";
import type { Statement, Step, Stop } from "../step";
import { readBody } from "./body";
import { createHistory, deleteHistory, writeHistory } from "./history";

const NO_DOWN = "has no down file";

export async function compose(order: Order): Promise<Composition> {
  const forward = order.migrations.map((migration, index) => {
    const step = stepOf(
      order,
      migration,
      order.direction,
      index === 0 && !order.history.exists && !order.target.isHistoryKept,
    );
    if (!step) throw irreversible(order, migration, NO_DOWN);
    return step;
  });
  return { session: order.sessionWith([]), forward, ...wayBack(order), assumedEmpty: [], notes: [] };
}

function wayBack(order: Order): { reverse: Step[]; reverseStop?: Stop } {
  const reverse: Step[] = [];
  for (const migration of order.migrations.toReversed()) {
    const stop = (reason: string) => ({ version: migration.version, name: migration.name, reason });
    try {
      const step = stepOf(order, migration, order.direction === "up" ? "down" : "up", false);
      if (!step) return { reverse, reverseStop: stop(NO_DOWN) };
      reverse.push(step);
    } catch (error) {
      return { reverse, reverseStop: stop(`cannot be read: ${toProblem(error).message}`) };
    }
  }
  return { reverse };
}

function stepOf(
  order: Order,
  migration: Migration,
  direction: Direction,
  isFirstEver: boolean,
): Step | undefined {
  const { dialect, history } = order;
  const { version, name, up } = migration;
  const file = migration[direction];
  if (!file) return undefined;

  const body = readBody(dialect, file);
  const before = isFirstEver ? [createHistory(dialect, history.sqlName)] : [];
  const after =
    direction === "up"
      ? writeHistory(dialect, history.sqlName, [{ version, name, checksum: up.checksum }])
      : [deleteHistory(dialect, history.sqlName, version)];

  const statements = [...before.map(bookkeeping), ...body.statements, ...after.map(bookkeeping)];
  const canRollBack = !statements.some(({ sql }) => dialect.transactions.commitsBefore(sql));
  return { version, name, file: file.shownAs, transaction: body.wantsTransaction && canRollBack, statements };
}

function bookkeeping(sql: string): Statement {
  return { sql, role: "history" };
}
