import type { Concern } from "../concern";
import { type Row, textIn } from "../history/row";
import type { History, HistoryContext } from "../history/table";
import { labelOf } from "../migration";
import type { Lateness } from "../source";
import { hasFolders } from "./history";

/** With a journal, Drizzle runs whatever is later than the latest row, and nothing else. */
function latestTimeIn({ rows }: History): number {
  return rows.reduce((latest, row) => Math.max(latest, timeOf(row)), Number.NEGATIVE_INFINITY);
}

export function timeOf(row: Row): number {
  return Number(textIn(row, "created_at"));
}

export function latenessIn({ migrations, history }: HistoryContext<History>): Lateness | undefined {
  if (hasFolders(migrations)) return undefined;
  const latest = latestTimeIn(history);
  return { holdsFor: ({ row }) => timeOf(row) <= latest, remark: "Drizzle skips it without a word." };
}

export function concernsOf({ migrations, history }: HistoryContext<History>): Concern[] {
  if (hasFolders(migrations) || migrations.length === 0) return [];
  if (history.columns.includes("name")) {
    const text = `Drizzle 1 has upgraded ${history.sqlName}, but these files have the older layout. It would run a migration again that was recorded with no name.`;
    const wayOut = "Check out the branch with the new layout, or convert this one: drizzle-kit up";
    return [{ kind: "at-odds", text, wayOut, stopsPlans: true }];
  }
  const recorded = new Map(history.entries.map(({ version, where }) => [version, where]));
  const latest = latestTimeIn(history);
  return migrations.flatMap((migration): Concern[] => {
    const where = recorded.get(migration.version);
    if (!where || timeOf(migration.row) <= latest) return [];
    const text = `${labelOf(migration)} is applied, but the journal now gives it a later time, so Drizzle would run it again.`;
    return [
      {
        kind: "at-odds",
        version: migration.version,
        text,
        wayOut: `Set its "when" back to ${timeOf(where)}.`,
      },
    ];
  });
}
