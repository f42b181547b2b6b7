import type { Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import { failure } from "@/lib/core/errors";
import type { TableLocation } from "@/lib/dialects/dialect";
import type { HistoryEntry } from "@/lib/sources/migration";
import type { History, Source } from "@/lib/sources/source";
import { dialectOf } from "./pools";

/** A history table that does not exist is an empty history, and is not created. */
export async function readHistory(session: Session, target: Target, source: Source): Promise<History> {
  const { driver } = dialectOf(target);
  const [table] = source.ownTables(target.database);
  const location = await locate(session, target, table);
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

/** A tenant's history is in its own schema, even if a shared one further on has such a table too. */
async function locate(session: Session, target: Target, table: string): Promise<TableLocation> {
  const { catalog, quoteName } = dialectOf(target);
  const found = await catalog.locate(session, table);
  const own = target.tenant?.schema && `${quoteName(target.tenant.schema)}.${quoteName(table)}`;
  return own && own !== found.sqlName ? { sqlName: own, exists: false } : found;
}

function readKept({ name, readKeptHistory }: Target): Promise<HistoryEntry[]> {
  if (readKeptHistory) return readKeptHistory(name);
  throw failure("no_store", `The history of ${name} is in the store, which was not opened.`);
}

/** As the table holds them, in an order that does not depend on the server. */
export function versionsIn({ entries }: Pick<History, "entries">): string[] {
  return entries.map(({ version }) => version).sort();
}
