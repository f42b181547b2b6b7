import type { Target } from "@/lib/config/project";
import { usageError } from "@/lib/core/errors";
import { locateHistory } from "../history/read";
import type { Order, ScratchCopy, Venue } from "../source";
import { DEFAULT_ADAPTERS } from "./environment";
import { history, ownTables, railsEnvironmentOf } from "./history";
import type { Greeting } from "./protocol";
import { Recorder } from "./recorder";

/** A running Rails, and the copy that it migrates. */
export interface Studio {
  readonly order: Order;
  readonly copy: ScratchCopy;
  readonly recorder: Recorder;
  readonly greeting: Greeting;
}

export function withStudio<Result>(order: Order, work: (studio: Studio) => Promise<Result>): Promise<Result> {
  return order.workshop.withCopy((copy) => {
    order.report({ stage: "Starting Rails" });
    return withRecorder(order.target, copy, (recorder, greeting) =>
      work({ order, copy, recorder, greeting }),
    );
  });
}

export async function withRecorder<Result>(
  target: Target,
  venue: Venue,
  work: (recorder: Recorder, greeting: Greeting) => Promise<Result>,
): Promise<Result> {
  const recorder = new Recorder(target, venue);
  try {
    return await work(recorder, await greet(target, venue, recorder));
  } finally {
    await recorder.stop();
  }
}

async function greet(target: Target, venue: Venue, recorder: Recorder): Promise<Greeting> {
  const { database, address } = target;
  const [expected] = ownTables(database);
  const { greeting } = await recorder.insist({
    do: "greet",
    with: {
      database: database.name,
      environment: railsEnvironmentOf(target),
      adapter: DEFAULT_ADAPTERS[address.dialect],
      history_table: expected,
      venue: venue.address.database,
      variables: database.rails?.env ?? {},
    },
  });
  if (greeting?.historyTable === expected) return greeting;
  throw usageError(
    "wrong_history_table",
    `The application keeps its history in ${greeting?.historyTable}, but Signalbox read ${expected}.`,
    `In signalbox.yml, set databases.${database.name}.history_table to ${greeting?.historyTable}.`,
  );
}

/** Gives Rails a new connection, and returns the settings that the SQL it sends there relies on. */
export async function connect(studio: Studio): Promise<string[]> {
  const { order, recorder } = studio;
  const statements = order.sessionWith(await recorder.connect());
  await recorder.insist({ do: "execute", with: { statements } });
  await requireSameHistory(studio, statements);
  return statements;
}

/** The application's schema_search_path may lead to another history than the one that was read. */
async function requireSameHistory({ order, copy }: Studio, settings: readonly string[]): Promise<void> {
  const found = await copy.pool.pin(async (session) => {
    for (const sql of settings) await session.execute(sql);
    return locateHistory(session, order.dialect, order.target, history);
  });
  if (found.sqlName === order.history.sqlName) return;
  throw usageError(
    "wrong_history_table",
    `The application keeps its history in ${found.sqlName}, but Signalbox read ${order.history.sqlName}.`,
    `In signalbox.yml, give ${order.target.name} the search_path that the application has.`,
  );
}
