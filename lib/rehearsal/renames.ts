import type { Dialect } from "@/lib/dialects/dialect";
import { phrasesOf } from "@/lib/dialects/reading/phrase";
import { readAlterTable, tablesRenamed } from "@/lib/dialects/reading/table-ddl";
import { columnRenamed } from "@/lib/dialects/reading/table-parts";
import type { Step } from "@/lib/sources/step";

/** Bare names, in lower case. */
export interface WrittenRename {
  /** For a column. */
  readonly table?: string;
  readonly from: string;
  readonly to: string;
}

/** Between two snapshots, a rename looks like a drop. */
export function renamesIn({ lexerRules }: Dialect, steps: readonly Step[]): WrittenRename[] {
  const statements = steps
    .flatMap((step) => step.statements)
    .filter(({ sql }) => /RENAME|CHANGE|SET SCHEMA/i.test(sql));
  return statements
    .flatMap(({ sql }) => phrasesOf(sql, lexerRules))
    .flatMap((phrase) => {
      const { table, actions = [] } = readAlterTable(phrase) ?? {};
      const columns = actions
        .flatMap((action) => columnRenamed(action) ?? [])
        .map((each) => ({ ...each, table: table?.bare }));
      return [
        ...columns,
        ...tablesRenamed(phrase).map(({ from, to }) => ({ table: undefined, from: from.bare, to: to.bare })),
      ];
    })
    .map(({ table, from, to }) => ({
      table: table?.toLowerCase(),
      from: from.toLowerCase(),
      to: to.toLowerCase(),
    }));
}
