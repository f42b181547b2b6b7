import { toProblem } from "@/lib/core/errors";
import { irreversible } from "../irreversible";
import type { Composition, Order } from "../source";
import type { Step, Stop } from "../step";
import { frozenTimeNotes } from "./frozen-time";
import { openHistory } from "./history-setup";
import { Recording } from "./recording";
import { asError, type Setback } from "./setback";
import { connect, type Studio, withStudio } from "./studio";

/** Lets the application's own Rails migrate a scratch copy there and back, and writes down what it sends. */
export function compose(order: Order): Promise<Composition> {
  return withStudio(order, recordBothWays);
}

async function recordBothWays(studio: Studio): Promise<Composition> {
  const { copy, greeting } = studio;
  const session = await connect(studio);

  const { steps: forward, assumedEmpty } = await recordForward(studio);
  const witness = await copy.snapshot();
  await connect(studio);
  // By the time someone takes the way back, any table may have gained rows.
  const way = await recordReverse(studio, await Recording.start(studio, witness, async () => true));

  const notes = [...environmentNotes(studio), ...frozenTimeNotes([...forward, ...way.reverse])];
  return { tool: `Rails ${greeting.version}`, session, forward, ...way, assumedEmpty, witness, notes };
}

/** A migration may ask `Rails.env`, and an environment of Signalbox need not be one that the application has. */
function environmentNotes({ order: { target }, greeting }: Studio): string[] {
  if (target.database.rails?.env.RAILS_ENV || greeting.environment === target.environment) return [];
  return [
    `Rails.env was ${greeting.environment} while this was recorded, not ${target.environment}. If a migration asks for it, set RAILS_ENV in rails.env.`,
  ];
}

async function recordForward(studio: Studio): Promise<{ steps: Step[]; assumedEmpty: string[] }> {
  const { order } = studio;
  const { migrations, direction, workshop } = order;
  const opening = await openHistory(studio);
  const recording = await Recording.start(studio, order.schema, ({ sqlName }) =>
    workshop.targetHasRows(sqlName),
  );

  const steps: Step[] = [];
  for (const [done, migration] of migrations.entries()) {
    order.report({ stage: "Recording the SQL", detail: migration.name, done, total: migrations.length });
    const step = await recording.record(migration, direction);
    if ("cause" in step) {
      throw step.cause === "irreversible"
        ? irreversible(order, migration, step.reason)
        : asError(order, migration, step);
    }
    steps.push(done === 0 ? { ...step, statements: [...opening, ...step.statements] } : step);
  }
  return { steps, assumedEmpty: [...recording.assumedEmpty] };
}

async function recordReverse(
  { order }: Studio,
  recording: Recording,
): Promise<{ reverse: Step[]; reverseStop?: Stop }> {
  const reverse: Step[] = [];
  const total = order.migrations.length;
  for (const [done, migration] of order.migrations.toReversed().entries()) {
    const { version, name } = migration;
    order.report({ stage: "Recording the way back", detail: name, done, total });
    const step = await recording.record(migration, order.direction === "up" ? "down" : "up").catch(asSetback);
    if ("cause" in step) return { reverse, reverseStop: { version, name, reason: step.reason } };
    reverse.push(step);
  }
  return { reverse };
}

function asSetback(error: unknown): Setback {
  return { cause: "unrecordable", reason: `cannot be recorded: ${toProblem(error).message}` };
}
