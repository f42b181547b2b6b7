import type { Dialect } from "@/lib/dialects/dialect";
import { DESTROY_DATA } from "@/lib/dialects/rule-names";
import { renamesIn } from "@/lib/rehearsal/renames";
import type { TableOutline } from "@/lib/schema/outline";
import type { Snapshot } from "@/lib/schema/snapshot";
import type { Step } from "@/lib/sources/step";
import type { Sighting } from "./find-hazards";

interface Evidence {
  readonly dialect: Dialect;
  readonly before: Snapshot;
  readonly after: Snapshot;
  readonly steps: readonly Step[];
  readonly sightings: readonly Sighting[];
}

/** The tables and columns that are gone after the rehearsal, though no statement's text said so. */
export function unannouncedLosses({ dialect, before, after, steps, sightings }: Evidence): Sighting[] {
  const remaining = new Map(dialect.schema.outline(after).map((table) => [table.name, table]));
  const renamed = new Set(renamesIn(dialect, steps, before, after).objects.map(([was]) => was.name));
  const dangers = sightings.filter(({ severity }) => severity === "danger");
  const isAnnounced = (table: TableOutline, column = "") =>
    dangers.some(
      (each) =>
        each.table === table.name &&
        each.rule === (column ? "drop-column" : "drop-table") &&
        each.describe("").toLowerCase().includes(column.toLowerCase()),
    );

  return dialect.schema
    .outline(before)
    .filter(({ kind }) => kind === "table")
    .flatMap((table) => {
      const now = remaining.get(table.name);
      if (renamed.has(table.name) || isAnnounced(table)) return [];
      if (!now)
        return [
          lossOf(steps, table, table.bareName, (name) => `${name} is gone afterwards, with all its rows`),
        ];
      const gone = table.columns
        .map(({ name }) => name)
        .filter((name) => !now.columns.some((column) => column.name === name));
      return gone
        .filter((column) => !renamed.has(`${table.name}.${column}`) && !isAnnounced(table, column))
        .map((column) =>
          lossOf(
            steps,
            table,
            column,
            (name) => `Column ${column} of ${name} is gone afterwards, with its values`,
          ),
        );
    })
    .map((loss) => underAnnouncedRule(loss, dangers));
}

/** It is laid to the last statement that locked the table, or else the last that names what was lost. */
function lossOf(
  steps: readonly Step[],
  table: TableOutline,
  word: string,
  describe: Sighting["describe"],
): Sighting {
  const all = steps.flatMap(({ version, statements }) =>
    statements.map((each, statement) => ({ ...each, version, statement })),
  );
  const culprit =
    all.findLast(({ observed }) => observed?.took.some((lock) => lock.table === table.name)) ??
    all.findLast(({ sql }) => sql.toLowerCase().includes(word.toLowerCase()));
  const { version = steps.at(-1)?.version ?? "", statement = -1, line } = culprit ?? {};
  const advice = "Drop it by name in the migration itself, so that the loss is seen, and keep a copy first.";
  return {
    rule: DESTROY_DATA,
    severity: "danger",
    table: table.name,
    version,
    statement,
    line,
    describe,
    advice,
    isObserved: true,
  };
}

/** What a CASCADE or a dropped schema takes along is accepted with that, and needs no second name. */
function underAnnouncedRule(loss: Sighting, dangers: readonly Sighting[]): Sighting {
  const cause = dangers.find(
    ({ version, statement, table }) => version === loss.version && (statement === loss.statement || !table),
  );
  return cause
    ? { ...loss, rule: cause.rule, advice: cause.advice, line: cause.line, statement: cause.statement }
    : loss;
}
