import type { Dialect } from "@/lib/dialects/dialect";
import { lacksValue } from "@/lib/dialects/hazards/required-column";
import { type Phrase, phrasesOf, type SqlName } from "@/lib/dialects/reading/phrase";
import { rowWrites } from "@/lib/dialects/reading/row-writes";
import { readAlterTable, tableCreated, tablesDropped, tablesRenamed } from "@/lib/dialects/reading/table-ddl";
import { functionsCalled } from "@/lib/dialects/reading/table-mentions";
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
  /** The plan changes the table first, so that its rows today do not tell. */
  readonly isMoot?: boolean;
}

const HARMLESS = /^(?:set_config|setval|max|coalesce|pg_\w+)$/;

export function rowChecksOf(
  dialect: Dialect,
  tables: readonly TableOutline[],
  steps: readonly Step[],
): RowCheck[] {
  const [asker, unchanging] = [new Asker(dialect, tables), new Asker(dialect, tables)];
  const checks: RowCheck[] = [];
  for (const { version, statements, code } of steps) {
    if (code) asker.forgetAll();
    for (const { sql, line } of statements.filter(({ role }) => role === "migration")) {
      const phrases = phrasesOf(sql, dialect.lexerRules);
      // What a block does may hang on a condition.
      const [only] = /^(?:CREATE|ALTER)\b/i.test(sql) ? phrases : [];
      const answerable = new Set((only ? asker.questionsFor(only) : []).map((question) => question.sql));
      for (const question of only ? unchanging.questionsFor(only) : []) {
        checks.push({ ...question, version, line, isMoot: !answerable.has(question.sql) || undefined });
      }
      for (const phrase of phrases) asker.follow(phrase);
    }
  }
  return checks;
}

class Asker {
  readonly #dialect: Dialect;
  #tables: readonly TableOutline[];
  /** By name, those that were added as NOT VALID. */
  readonly #unvalidated = new Map<string, Phrase | undefined>();

  constructor(dialect: Dialect, tables: readonly TableOutline[]) {
    this.#dialect = dialect;
    this.#tables = tables.filter(({ kind }) => kind === "table");
  }

  questionsFor(phrase: Phrase): Question[] {
    const index = indexCreated(phrase);
    const alter = readAlterTable(phrase);
    const table = this.#find(index?.table ?? alter?.table);
    // MySQL's ALTER IGNORE drops the duplicates instead.
    if (!table || phrase.after("ALTER IGNORE")) return [];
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
    const constraint = this.#constraintChecked(action);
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
        !action.has("IF NOT EXISTS") &&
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

  #constraintChecked(action: Phrase): Phrase | undefined {
    const name = action.past("CONSTRAINT")?.nameAt()?.bare.toLowerCase() ?? "";
    if (action.after("VALIDATE")) return this.#unvalidated.get(name);
    if (!action.has("NOT VALID")) return constraintAdded(action);
    this.#unvalidated.set(name, constraintAdded(action));
    return undefined;
  }

  forgetAll(): void {
    this.#tables = [];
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
    const isOpaque =
      phrase.after("CALL") ||
      (phrase.after("SELECT") && !functionsCalled(phrase).every((name) => HARMLESS.test(name))) ||
      phrase.has("FOREIGN_KEY_CHECKS");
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
