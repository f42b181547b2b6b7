import { toProblem } from "@/lib/core/errors";
import type { Snapshot } from "@/lib/schema/snapshot";
import type { Composition, Order } from "../source";
import type { Step, Stop } from "../step";
import { frozenTimeNotes } from "./frozen-time";
import { recordForward } from "./record-forward";
import { Recording } from "./recording";
import { connect, type Studio, withStudio } from "./studio";
import { notesFromText } from "./text-notes";

type Reverse = Pick<Composition, "reverse" | "reverseStop">;

/** Lets Active Record migrate a scratch copy there and back, and writes down what it sends. */
export function compose(order: Order): Promise<Composition> {
  return withStudio(order, recordBothWays);
}

async function recordBothWays(studio: Studio): Promise<Composition> {
  const { copy, greeting, recorder } = studio;
  const session = await connect(studio);
  const there = await recordForward(studio);
  const witness = await copy.snapshot();
  const back = noWayBack(there) ?? (await recordReverse(studio, witness));

  const steps = [...there.forward.filter(({ code }) => !code), ...back.reverse];
  const notes = [
    ...environmentNotes(studio),
    ...notesFromText(studio.order.migrations, recorder.isBundled),
    ...frozenTimeNotes(steps),
  ];
  const tool = `${recorder.isBundled ? "the bundled ActiveRecord" : "Rails"} ${greeting.version}`;
  return { tool, session, ...there, ...back, witness, notes };
}

/** A migration may ask `Rails.env`, and an environment of Signalbox need not be one that the application has. */
function environmentNotes({ order: { target }, greeting }: Studio): string[] {
  if (target.database.rails?.env.RAILS_ENV || greeting.environment === target.environment) return [];
  return [
    `Rails.env was ${greeting.environment} while this was recorded, not ${target.environment}. If a migration asks for it, set RAILS_ENV in rails.env.`,
  ];
}

function noWayBack({ forward, obstacle }: Pick<Composition, "forward" | "obstacle">): Reverse | undefined {
  const last = forward.at(-1);
  if (!last || (last.version && !obstacle)) return undefined;
  const reason = obstacle ? "could not be rehearsed" : "cannot be undone";
  return { reverse: [], reverseStop: { version: last.version, name: last.name, reason } };
}

async function recordReverse(studio: Studio, schema: Snapshot): Promise<Reverse> {
  const { migrations, direction, report } = studio.order;
  await connect(studio);
  // By the time someone takes the way back, any table may have gained rows.
  const recording = await Recording.start(studio, schema, async () => true);
  const reverse: Step[] = [];
  for (const [done, migration] of migrations.toReversed().entries()) {
    const { version, name } = migration;
    const stop = (reason: string): Stop => ({ version, name, reason });
    report({ stage: "Recording the way back", detail: name, done, total: migrations.length });
    try {
      const { step, dependence, setback } = await recording.record(
        migration,
        direction === "up" ? "down" : "up",
      );
      const reason = dependence ? `${dependence.reason}, so its SQL depends on data` : setback?.reason;
      if (reason) return { reverse, reverseStop: stop(reason) };
      reverse.push(step);
    } catch (error) {
      return { reverse, reverseStop: stop(`cannot be recorded: ${toProblem(error).message}`) };
    }
  }
  return { reverse };
}
