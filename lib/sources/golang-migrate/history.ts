import type { Concern } from "../concern";
import { textIn } from "../history/row";
import type { History, HistoryContext, HistoryTable } from "../history/table";
import { compareVersions, type HistoryEntry, type Migration } from "../migration";

/** What the tool writes when the way down from the first migration fails. */
const NO_VERSION = "-1";

/** The row is updated, and never deleted and inserted: a crash between those two would leave no history. */
export const history: HistoryTable = {
  usualName: "schema_migrations",
  pathOption: "search_path",
  columns: { version: "number", dirty: "flag" },
  key: "version",
  hasOneRow: true,
  unfinished: { dirty: true },
  create: ({ history: { sqlName } }) => [
    `CREATE TABLE IF NOT EXISTS ${sqlName} (version bigint NOT NULL PRIMARY KEY, dirty boolean NOT NULL)`,
  ],
  record: (setting, { version }, row) =>
    previousOf(setting, version) ? { set: row, where: {} } : { insert: row },
  erase(setting, version) {
    const previous = previousOf(setting, version);
    return previous ? { set: previous.row, where: {} } : { remove: {} };
  },
  entriesOf,
};

/** By halves, since it is asked for each migration of a plan. */
function previousOf({ migrations }: HistoryContext, version: string): Migration | undefined {
  let [low, high] = [0, version === NO_VERSION ? 0 : migrations.length];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (compareVersions(migrations[middle]?.version ?? "", version) < 0) low = middle + 1;
    else high = middle;
  }
  return migrations[low - 1];
}

function entriesOf({ migrations, history: { rows } }: HistoryContext): HistoryEntry[] {
  const row = rows.at(-1);
  if (!row) return [];
  const version = textIn(row, "version");
  const older =
    version === NO_VERSION ? [] : migrations.filter((each) => compareVersions(each.version, version) < 0);
  return [
    ...older.map((each) => ({ version: each.version })),
    { version, state: row.dirty ? "failed" : undefined },
  ];
}

export function concernsOf({ migrations, history: { rows, sqlName } }: HistoryContext<History>): Concern[] {
  if (rows.length > 1) {
    const text = `${sqlName} has ${rows.length} rows, where golang-migrate keeps one.`;
    return [{ kind: "at-odds", text, wayOut: "Delete all but the right one.", stopsPlans: true }];
  }
  const [row] = rows;
  if (!row || row.dirty || migrations.some(({ version }) => version === row.version)) return [];
  const text = `golang-migrate goes on only from a version that has a file, and ${textIn(row, "version")} has none.`;
  return [{ kind: "at-odds", text, wayOut: "Restore that file.", stopsPlans: true }];
}
