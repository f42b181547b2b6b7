import type { Concern } from "../concern";
import { type Row, textIn } from "../history/row";
import type { History, HistoryContext } from "../history/table";
import { compareVersions } from "../migration";
import type { Lateness } from "../source";
import { settingsOf, valueOfVersion } from "./names";

/** Flyway compares descriptions too, so a file must not be renamed once it is applied. */
export function concernsOf({ migrations, history }: HistoryContext<History>): Concern[] {
  const applied = new Set(history.entries.filter(({ state }) => !state).map(({ version }) => version));
  const rows = new Map(history.rows.filter(({ type }) => type === "SQL").map((row) => [valueIn(row), row]));
  return migrations.flatMap(({ version, row, up, isRepeatable, isBaseline }): Concern[] => {
    const recorded =
      applied.has(version) && !isRepeatable && !isBaseline ? rows.get(valueIn(row)) : undefined;
    if (!recorded || recorded.description === row.description) return [];
    const text = `${up.shownAs} was applied as ${textIn(recorded, "script")}, and Flyway refuses a new description.`;
    return [{ kind: "at-odds", version, text, wayOut: "Give it its old name again, or run: flyway repair" }];
  });
}

/** The newest applied version counts even if its file is gone. */
export function latenessIn({ target: { database }, history }: HistoryContext<History>): Lateness | undefined {
  if (settingsOf(database).out_of_order) return undefined;
  const numbered = history.entries
    .map(({ version }) => valueOfVersion(version))
    .filter((version) => /^\d/.test(version));
  const newest = numbered.sort(compareVersions).at(-1) ?? "";
  return {
    holdsFor: ({ row, isRepeatable }) => !isRepeatable && compareVersions(valueIn(row), newest) < 0,
    remark: "Flyway refuses to migrate while it is there.",
    unlessAllowed: `set databases.${database.name}.flyway.out_of_order`,
  };
}

function valueIn(row: Row): string {
  return valueOfVersion(textIn(row, "version"));
}
