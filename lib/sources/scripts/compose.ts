import type { Target } from "@/lib/config/project";
import type { DialectName } from "@/lib/core/dialect-name";
import { refusal, toProblem } from "@/lib/core/errors";
import type { Bracket } from "../history/ledger";
import { irreversible } from "../irreversible";
import { type Direction, labelOf, type Migration, type MigrationFile } from "../migration";
import type { Composition, Order } from "../source";
import type { Statement, Step, Stop } from "../step";
import { type Body, generatedBody, plain } from "./body";

/** How a tool whose migrations are SQL reads them. */
export interface Reading {
  bodyOf(file: MigrationFile, direction: Direction, order: Order): Body;
  /** Completes a sentence whose subject is a migration with no `down`. */
  whyNoDown(migration: Migration): string;
  /** What the tool's settings put first on the search path. */
  firstSchema?(target: Target): string | undefined;
  /** What the tool sends after a migration's own statements, to put the session back as it was. */
  restoring?(dialect: DialectName, sent: readonly string[], session: readonly string[]): string[];
}

const MOVES_SEARCH_PATH =
  /^(?:(?:RE)?SET\s+(?:SESSION\s+)?|SELECT\s+(?:pg_catalog\.)?set_config\(')search_path\b/i;

export async function composeScripts(
  reading: Reading,
  order: Order,
  toolSettings: readonly string[],
): Promise<Composition> {
  const session = order.sessionWith(toolSettings);
  const script = { reading, order, session };
  const forward = order.migrations.map((migration, index) => {
    const step = stepOf(script, migration, order.direction);
    if (!step) throw irreversible(order, migration, reading.whyNoDown(migration));
    return index === 0 ? afterOpening(order, step) : step;
  });
  return { session, forward, ...wayBack(script), assumedEmpty: [], notes: [] };
}

interface Script {
  readonly reading: Reading;
  readonly order: Order;
  readonly session: readonly string[];
}

/** The first step makes the history table. */
export function afterOpening({ ledger, dialect }: Pick<Order, "ledger" | "dialect">, step: Step): Step {
  const opening = ledger.opening();
  const commits = opening.some(({ sql }) => dialect.transactions.commitsBefore(sql));
  return { ...step, transaction: step.transaction && !commits, statements: [...opening, ...step.statements] };
}

function wayBack(script: Script): { reverse: Step[]; reverseStop?: Stop } {
  const { order, reading } = script;
  const reverse: Step[] = [];
  for (const migration of order.migrations.toReversed()) {
    const stop = (reason: string) => ({ version: migration.version, name: migration.name, reason });
    try {
      const step = stepOf(script, migration, order.direction === "up" ? "down" : "up");
      if (!step) return { reverse, reverseStop: stop(reading.whyNoDown(migration)) };
      reverse.push(step);
    } catch (error) {
      return { reverse, reverseStop: stop(`cannot be read: ${toProblem(error).message}`) };
    }
  }
  return { reverse };
}

function stepOf(script: Script, migration: Migration, direction: Direction): Step | undefined {
  const { order, reading } = script;
  if (migration.obstacle) throw cannotRun(migration, migration.obstacle);
  const undoing = direction === "down" ? order.undoing?.get(migration.version) : undefined;
  if (undoing) return generatedStep(order, migration, generatedBody(order.dialect, undoing));

  const file = migration[direction];
  if (!file) return undefined;
  const body = reading.bodyOf(file, direction, order);
  const sent = body.statements.map(({ sql }) => sql);
  const restoring = reading.restoring?.(order.dialect.name, sent, script.session) ?? [];
  const statements = [...body.statements, ...restoring.map(plain), ...pathRestored(script, body)];
  return { ...recorded(order, migration, direction, { ...body, statements }), file: file.shownAs };
}

export function generatedStep(
  order: Pick<Order, "ledger" | "dialect">,
  migration: Migration,
  body: Body,
): Step {
  const file = `generated from what ${labelOf(migration)} did to the schema`;
  return { ...recorded(order, migration, "down", body), file, isGenerated: true };
}

function recorded(
  { ledger, dialect }: Pick<Order, "ledger" | "dialect">,
  migration: Migration,
  direction: Direction,
  body: Body,
): Omit<Step, "file"> {
  const commits = body.statements.some(({ sql }) => dialect.transactions.commitsBefore(sql));
  const transaction = body.wantsTransaction && !commits;
  const atOnce = (): Bracket => {
    const after = [direction === "up" ? ledger.record(migration) : ledger.erase(migration)];
    return { before: [], after, ifUndone: [] };
  };
  const inStages = () =>
    direction === "up" ? ledger.recordInStages(migration) : ledger.eraseInStages(migration);
  const { before, after, ifUndone } = transaction ? atOnce() : inStages();
  const beginning = ledger.written(before).map((statement) => ({ ...statement, notesBeginning: true }));
  return {
    version: migration.version,
    name: migration.name,
    transaction,
    statements: [...beginning, ...body.statements, ...ledger.written(after)],
    ifUndone: ifUndone.length > 0 ? ifUndone.map((change) => ledger.statements.of(change)) : undefined,
  };
}

/** A migration that was made from a dump empties the search path, and the next must find it as it would alone. */
function pathRestored({ order, session }: Script, { statements }: Body): Statement[] {
  // A tenant's own path is not in a plan that it shares with others.
  if (order.target.tenant?.schema || !statements.some(({ sql }) => MOVES_SEARCH_PATH.test(sql))) return [];
  return session.filter((sql) => MOVES_SEARCH_PATH.test(sql)).map(plain);
}

export function cannotRun(migration: Migration, obstacle: string): Error {
  return refusal(
    "cannot_run",
    `${migration.up.shownAs} ${obstacle}, so Signalbox cannot run it. Nothing was changed.`,
    "Run it with its own tool, and then go on here.",
  );
}
