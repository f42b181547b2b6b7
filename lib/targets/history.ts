import type { Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import { failure } from "@/lib/core/errors";
import type { History, Source } from "@/lib/sources/source";
import { dialectOf } from "./pools";

/** A history table that does not exist is an empty history, and is not created. */
export async function readHistory(session: Session, target: Target, source: Source): Promise<History> {
  const { catalog, driver } = dialectOf(target);
  const [table] = source.ownTables(target.database);
  const location = await catalog.locate(session, table);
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

/** As the table holds them, in an order that does not depend on the server. */
export function versionsIn({ entries }: Pick<History, "entries">): string[] {
  return entries.map(({ version }) => version).sort();
}
