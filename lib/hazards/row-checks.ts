import type { Dialect } from "@/lib/dialects/dialect";
import { lacksValue } from "@/lib/dialects/hazards/required-column";
import { type Phrase, phrasesOf, type SqlName } from "@/lib/dialects/reading/phrase";
import { readAlterTable, tableCreated, tablesDropped, tablesRenamed } from "@/lib/dialects/reading/table-ddl";
import { rowWrites } from "@/lib/dialects/reading/table-mentions";
import {
  columnAdded,
  columnAltered,
  columnRenamed,
  columnRestated,
  columnRetyped,
  constraintAdded,
  indexCreated,
} from "@/lib/dialects/reading/table-parts";
import type { TableOutline } from "@/lib/schema/outline";
import type { Step } from "@/lib/sources/step";
import { type Question, RowQuestions } from "./row-questions";

/** A question to the target's rows, whose answer must be none for a statement to succeed. */
export interface RowCheck extends Question {
  readonly version: string;
  readonly line?: number;
}

/**
 * Only for tables and columns that the plan has not changed by then. Where it has, as with a backfill, today's
 * rows say nothing of what the statement will find.
 */
export function rowChecksOf(
  dialect: Dialect,
  tables: readonly TableOutline[],
  steps: readonly Step[],
): RowCheck[] {
  const asker = new Asker(dialect, tables);
  const checks: RowCheck[] = [];
  for (const { version, statements, code } of steps) {
    if (code) break;
    for (const { sql, line } of statements.filter(({ role }) => role === "migration")) {
      const phrases = phrasesOf(sql, dialect.lexerRules);
      // What a block does may hang on a condition.
      const [only] = /^(?:CREATE|ALTER)\b/i.test(sql) ? phrases : [];
      checks.push(
        ...(only ? asker.questionsFor(only) : []).map((question) => ({ ...question, version, line })),
      );
      for (const phrase of phrases) asker.follow(phrase);
    }
  }
  return checks;
}

class Asker {
  readonly #dialect: Dialect;
  #tables: readonly TableOutline[];

  constructor(dialect: Dialect, tables: readonly TableOutline[]) {
    this.#dialect = dialect;
    this.#tables = tables.filter(({ kind }) => kind === "table");
  }

  questionsFor(phrase: Phrase): Question[] {
    const index = indexCreated(phrase);
    const alter = readAlterTable(phrase);
    const table = this.#find(index?.table ?? alter?.table);
    // MySQL's ALTER IGNORE drops the duplicates instead.
    if (!table || phrase.after("ALTER IGNORE") || phrase.has("IF NOT EXISTS")) return [];
    const ask = new RowQuestions(this.#dialect, table);
    const questions = index
      ? [index.isUnique && ask.duplicates(index.definition)]
      : (alter?.actions ?? []).flatMap((action) => this.#ofAction(ask, action));
    return questions.filter((question) => question !== undefined && question !== false);
  }

  #ofAction(ask: RowQuestions, action: Phrase): (Question | false | undefined)[] {
    const [added, altered, restated, retyped] = [
      columnAdded,
      columnAltered,
      columnRestated,
      columnRetyped,
    ].map((read) => read(action));
    const constraint = action.has("NOT VALID") ? undefined : constraintAdded(action);
    const key = constraint?.after("PRIMARY KEY");
    const unique = key ?? constraint?.after("UNIQUE");
    const foreign = constraint?.after("FOREIGN KEY");
    const reference = foreign?.past("REFERENCES");
    const parent = this.#find(reference?.nameAt());
    const required =
      (altered?.definition.after("SET NOT NULL") && altered) ||
      (restated?.definition.has("NOT NULL") && restated);
    const keyColumns = key?.parentheses()?.inside.items() ?? [];
    return [
      added &&
        lacksValue(added.definition) &&
        !this.#dialect.rows.fillsRequiredColumns &&
        ask.any(added.name),
      required && ask.nulls(required.name),
      ...keyColumns.map((column) => ask.nulls(column.nameAt()?.bare ?? "")),
      retyped && ask.misfits(retyped.name, retyped.definition),
      unique && ask.duplicates(unique),
      foreign && reference && parent && ask.orphans(foreign, parent, reference.afterName()),
    ];
  }

  /** Forgets what the statement changes. */
  follow(phrase: Phrase): void {
    const alter = readAlterTable(phrase);
    const changed = [
      ...rowWrites(phrase).map(({ table }) => table),
      ...tablesDropped(phrase),
      ...tablesRenamed(phrase).map(({ from }) => from),
      ...(phrase.after("TRUNCATE")?.without("TABLE").items() ?? []).map((item) =>
        item.without("ONLY").nameAt(),
      ),
      tableCreated(phrase),
    ].map((name) => this.#find(name));
    // A routine may change any of them.
    const isOpaque = phrase.after("CALL") || phrase.after("SELECT") || phrase.has("FOREIGN_KEY_CHECKS");
    const altered = this.#find(alter?.table);
    const columns = (alter?.actions ?? []).flatMap(columnsChangedBy).map((name) => name.toLowerCase());
    const withoutColumns = (table: TableOutline) => ({
      ...table,
      columns: table.columns.filter(({ name }) => !columns.includes(name.toLowerCase())),
    });
    const kept = this.#tables.filter((table) => !isOpaque && !changed.includes(table));
    this.#tables = kept.map((table) => (table === altered ? withoutColumns(table) : table));
  }

  #find(name: SqlName | undefined): TableOutline | undefined {
    const wanted = name && [name.qualifier, name.bare].filter(Boolean).join(".").toLowerCase();
    const [table, another] = this.#tables.filter((each) =>
      [each.name, each.bareName].some((own) => own.toLowerCase() === wanted),
    );
    return another ? undefined : table;
  }
}

function columnsChangedBy(action: Phrase): string[] {
  const dropped = action.after("DROP")?.without("COLUMN", "IF EXISTS").nameAt()?.bare;
  return [dropped, columnRenamed(action)?.from, columnRetyped(action)?.name].filter(
    (name) => name !== undefined,
  );
}
