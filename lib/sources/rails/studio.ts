import { failure, usageError } from "@/lib/core/errors";
import type { Order, ScratchCopy } from "../source";
import { recorderEnvironment } from "./environment";
import { ownTables } from "./history";
import type { Answer, Greeting, RecorderCommand } from "./protocol";
import { Recorder } from "./recorder";

/** A running Rails, and the copy that it migrates. */
export interface Studio {
  readonly order: Order;
  readonly copy: ScratchCopy;
  readonly recorder: Recorder;
  readonly greeting: Greeting;
}

export async function withStudio<Result>(
  order: Order,
  work: (studio: Studio) => Promise<Result>,
): Promise<Result> {
  const { database, environment } = order.target;
  const { rails } = database;
  if (!rails) {
    throw usageError(
      "rails_app_needed",
      `The migrations of ${database.name} are Ruby, and only their application can turn them into SQL.`,
      `Name its folder in signalbox.yml, as databases.${database.name}.rails.app.`,
    );
  }
  return order.workshop.withCopy(async (copy) => {
    order.report({ stage: "Starting Rails" });
    const recorder = new Recorder(rails.app, recorderEnvironment(rails, environment, copy.address));
    try {
      return await work({ order, copy, recorder, greeting: await greet(order, recorder) });
    } finally {
      await recorder.stop();
    }
  });
}

/** For a command that is Signalbox's own, where an error is no fault of a migration. */
export async function insist(recorder: Recorder, command: RecorderCommand): Promise<Answer> {
  const answer = await recorder.ask(command);
  if (!answer.error) return answer;
  throw failure(
    "rails_failed",
    `Rails failed before the first migration, with ${answer.error.name}: ${answer.error.message}`,
    "Nothing was changed. Check that `bin/rails db:migrate:status` works, with the variables of rails.env.",
  );
}

async function greet({ target }: Order, recorder: Recorder): Promise<Greeting> {
  const { greeting } = await insist(recorder, { do: "greet", with: {} });
  const [expected] = ownTables(target.database);
  if (greeting?.historyTable === expected) return greeting;
  throw usageError(
    "wrong_history_table",
    `The application keeps its history in ${greeting?.historyTable}, but Signalbox read ${expected}.`,
    `In signalbox.yml, set databases.${target.database.name}.history_table to ${greeting?.historyTable}.`,
  );
}

/** Gives Rails a new connection, and returns the settings that the SQL it sends there relies on. */
export async function connect(studio: Studio): Promise<string[]> {
  const { order, recorder } = studio;
  const folders = order.target.database.migrationFolders;
  const { heard } = await insist(recorder, { do: "connect", with: { folders } });
  const ownSettings = heard.filter(({ sql, failed }) => !failed && /^\s*SET\s/i.test(sql));

  const statements = order.sessionWith(ownSettings.map(({ sql }) => sql.trim()));
  await insist(recorder, { do: "execute", with: { statements } });
  await requireSameHistory(studio, statements);
  return statements;
}

/** The application's schema_search_path may lead to another history than the one that was read. */
async function requireSameHistory(
  { order, copy, greeting }: Studio,
  settings: readonly string[],
): Promise<void> {
  const found = await copy.pool.pin(async (session) => {
    for (const sql of settings) await session.execute(sql);
    return order.dialect.catalog.locate(session, greeting.historyTable);
  });
  if (found.sqlName === order.history.sqlName) return;
  throw usageError(
    "wrong_history_table",
    `The application keeps its history in ${found.sqlName}, but Signalbox read ${order.history.sqlName}.`,
    `In signalbox.yml, give ${order.target.name} the search_path that the application has.`,
  );
}
