import { historyNameOf, pathInUrl } from "../history/read";
import type { Source } from "../source";
import { composeScripts, type Reading } from "./compose";

/** Any number will do, as long as it never changes and is not another tool's. */
export const OWN_LOCK = 1_396_852_568;

type Given = Omit<Source, "language" | "ownTables" | "lockOf" | "compose"> &
  Partial<Pick<Source, "lockOf" | "compose">>;

/** A source whose migrations are SQL. For a tool that takes no lock, Signalbox takes its own. */
export function scriptSource(reading: Reading, given: Given): Source {
  return {
    language: "sql",
    ownTables: (database) => [historyNameOf(given.history, database)],
    lockOf: () => OWN_LOCK,
    compose: (order) => {
      const { settings } = order.dialect;
      const [path, first] = [pathInUrl(given.history, order.target), reading.firstSchema?.(order.target)];
      return composeScripts(reading, order, [
        ...(path ? settings.searchPath(path) : []),
        ...(first ? settings.searchFirst(first) : []),
      ]);
    },
    ...given,
  };
}
