import type { KeptEntry, Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import { failure, toProblem } from "@/lib/core/errors";
import { Ledger } from "@/lib/sources/history/ledger";
import { historyNameOf, locateHistory, readRows } from "@/lib/sources/history/read";
import type { History, HistoryContext } from "@/lib/sources/history/table";
import type { HistoryEntry, Migration } from "@/lib/sources/migration";
import type { MigrationSet } from "@/lib/sources/sources";
import { keptEntries } from "./kept-entries";
import { dialectOf } from "./pools";

/** A history table that does not exist is an empty history, and is not created. */
export async function readHistory(session: Session, target: Target, set: MigrationSet): Promise<History> {
  const { source, migrations } = set;
  const dialect = dialectOf(target);
  const location = await locateHistory(session, dialect, target, source.history);
  const empty = { ...location, name: historyNameOf(source.history, target.database), columns: [], rows: [] };
  if (target.isHistoryKept)
    return {
      ...empty,
      exists: false,
      entries: withOutdated(keptEntries(await readKept(target), migrations), migrations),
    };
  if (!location.exists) return { ...empty, entries: [] };
  try {
    const history = { ...empty, ...(await readRows(session, dialect, source.history, location.sqlName)) };
    const setting = { target, dialect, migrations, history };
    await source.history.requireOwn?.(session, setting);
    return { ...history, entries: withOutdated(source.history.entriesOf(setting), migrations) };
  } catch (error) {
    const { reason, message } = dialect.driver.explainError(error);
    if (reason === "lock-timeout") throw error;
    throw failure(
      "unreadable_history",
      `${empty.name} on ${target.name} cannot be read as a history of the format ${source.format}: ${message}`,
      toProblem(error).code === "foreign_history"
        ? `Set databases.${target.database.name}.format to the tool that owns it, or history_table to a table of your own.`
        : "Check the database's format and history_table, and that the user may read the table.",
    );
  }
}

function readKept({ name, readKeptHistory }: Target): Promise<KeptEntry[]> {
  if (readKeptHistory) return readKeptHistory(name);
  throw failure("no_store", `The history of ${name} is in the store, which was not opened.`);
}

function withOutdated(entries: readonly HistoryEntry[], migrations: readonly Migration[]): HistoryEntry[] {
  const repeatable = new Map(
    migrations.filter((each) => each.isRepeatable).map(({ version, up }) => [version, up]),
  );
  return entries.map((entry) => {
    const file = repeatable.get(entry.version);
    const hasChanged = file && !entry.state && (entry.checksum ?? file.checksum) !== file.checksum;
    return hasChanged ? { ...entry, state: "outdated" } : entry;
  });
}

export function ledgerOf(setting: HistoryContext<History> & MigrationSet): Ledger {
  return new Ledger(setting.source.history, setting);
}
