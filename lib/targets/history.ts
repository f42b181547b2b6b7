import type { Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import { failure } from "@/lib/core/errors";
import { locateHistory } from "@/lib/sources/locate-history";
import type { HistoryEntry } from "@/lib/sources/migration";
import type { History, Source } from "@/lib/sources/source";
import { dialectOf } from "./pools";

/** A history table that does not exist is an empty history, and is not created. */
export async function readHistory(session: Session, target: Target, source: Source): Promise<History> {
  const { driver } = dialectOf(target);
  const [table] = source.ownTables(target.database);
  const location = await locateHistory(dialectOf(target), session, target, table);
  if (target.isHistoryKept) return { ...location, exists: false, entries: await readKept(target) };
  if (!location.exists) return { ...location, entries: [] };
  try {
    return { ...location, entries: await source.readHistory(session, location.sqlName) };
  } catch (error) {
    if (driver.explainError(error).reason === "lock-timeout") throw error;
    throw failure(
      "unreadable_history",
      `${table} on ${target.name} cannot be read as a history of the format ${source.format}: ${driver.explainError(error).message}`,
      "Check the database's format and history_table, and that the user may read the table.",
    );
  }
}

function readKept({ name, readKeptHistory }: Target): Promise<HistoryEntry[]> {
  if (readKeptHistory) return readKeptHistory(name);
  throw failure("no_store", `The history of ${name} is in the store, which was not opened.`);
}

/** As the table holds them, in an order that does not depend on the server. */
export function versionsIn({ entries }: Pick<History, "entries">): string[] {
  return entries.map(({ version }) => version).sort();
}
