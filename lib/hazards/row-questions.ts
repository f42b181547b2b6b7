import { listOf } from "@/lib/core/words";
import type { Dialect } from "@/lib/dialects/dialect";
import type { Phrase } from "@/lib/dialects/reading/phrase";
import type { ColumnOutline, TableOutline } from "@/lib/schema/outline";

export interface Question {
  readonly table: string;
  /** Follows a count of rows: `with NULL in note`. */
  readonly about: string;
  /** Gives a row for each that does not fit. */
  readonly sql: string;
}

const HIGHEST: Readonly<Record<string, number>> = {
  TINYINT: 127,
  SMALLINT: 32_767,
  INT2: 32_767,
  MEDIUMINT: 8_388_607,
  INT: 2_147_483_647,
  INT4: 2_147_483_647,
  INTEGER: 2_147_483_647,
};

/** All that a condition of an index may hold, besides columns and literals. */
const PLAIN_WORDS = new Set("( ) , = < > ! IS NOT NULL AND OR IN TRUE FALSE".split(" "));

/**
 * These run on the target before anyone has approved, so they are put together from the table's own columns.
 * Where a statement holds more than that, such as a call of a function, there is no question.
 */
export class RowQuestions {
  readonly #dialect: Dialect;
  readonly #table: TableOutline;

  constructor(dialect: Dialect, table: TableOutline) {
    this.#dialect = dialect;
    this.#table = table;
  }

  any(column: string): Question {
    return this.#where(`with no value for the new column ${column}`, "TRUE");
  }

  nulls(name: string): Question | undefined {
    const column = columnOf(this.#table, name);
    return column?.nullable
      ? this.#where(`with NULL in ${column.name}`, `${this.#quote(column)} IS NULL`)
      : undefined;
  }

  misfits(name: string, type: Phrase): Question | undefined {
    const column = columnOf(this.#table, name);
    if (!column || type.has("USING") || type.has("[")) return undefined;
    const quoted = this.#quote(column);
    const length =
      /^(?:VAR)?CHAR(?:ACTER)?$/.test(type.words[0] ?? "") &&
      Number(type.without(type.words[0] ?? "", "VARYING").after("(")?.tokens[0]?.text);
    const oldLength = Number(/char.*\((\d+)\)/i.exec(column.type)?.[1] ?? Number.POSITIVE_INFINITY);
    if (length && length < oldLength && /char|text/i.test(column.type)) {
      // Both servers cut spaces at the end without complaint.
      return this.#where(
        `whose ${column.name} is longer than ${length} characters`,
        `char_length(rtrim(${quoted})) > ${length}`,
      );
    }
    const signed = HIGHEST[type.words[0] ?? ""];
    const isSame =
      column.type.toUpperCase().startsWith(type.words[0] ?? "") &&
      /unsigned/.test(column.type) === type.has("UNSIGNED");
    if (!signed || isSame || !/^(?:\w*int(?:eger)?\b|numeric|decimal)/i.test(column.type)) return undefined;
    const [lowest, highest] = type.has("UNSIGNED") ? [0, 2 * signed + 1] : [-signed - 1, signed];
    return this.#where(
      `whose ${column.name} is outside ${lowest} to ${highest}`,
      `round(${quoted}) NOT BETWEEN ${lowest} AND ${highest}`,
    );
  }

  /** `definition` holds the list of keys, and perhaps a condition after it. */
  duplicates(definition: Phrase): Question | undefined {
    const { inside, rest } = definition.parentheses() ?? {};
    const keys = inside?.items().map((key) => this.#key(key)) ?? [];
    const condition = rest?.has("WHERE") ? this.#condition(rest.past("WHERE")) : "TRUE";
    if (keys.length === 0 || keys.includes(undefined) || !condition) return undefined;
    const filled = definition.has("NULLS NOT DISTINCT") ? [] : keys.map((key) => `${key} IS NOT NULL`);
    const { sql, ...question } = this.#where(
      `with a value of ${listOf(keys.map(String))} that is taken`,
      [`(${condition})`, ...filled].join(" AND "),
    );
    return { ...question, sql: `${sql} GROUP BY ${keys.join(", ")} HAVING count(*) > 1` };
  }

  orphans(own: Phrase, parent: TableOutline, theirs: Phrase): Question | undefined {
    const listed = (table: TableOutline, phrase: Phrase) =>
      phrase
        .parentheses()
        ?.inside.items()
        .map((item) => columnOf(table, item.nameAt()?.bare ?? "")) ?? [];
    const columns = listed(this.#table, own);
    const primary = parent.columns.filter(({ primaryKey }) => primaryKey);
    const keys = theirs.after("(") ? listed(parent, theirs) : primary.filter(() => primary.length === 1);
    const pairs = columns.flatMap((column, index) =>
      column && keys[index] ? [[this.#quote(column), this.#quote(keys[index])]] : [],
    );
    if (pairs.length === 0 || pairs.length < columns.length) return undefined;

    const matches = pairs.map(([column, key]) => `parent.${key} = checked.${column}`).join(" AND ");
    const filled = pairs.map(([column]) => `${column} IS NOT NULL`).join(" AND ");
    return this.#where(
      `with no parent in ${parent.name}`,
      `${filled} AND NOT EXISTS (SELECT 1 FROM ${parent.sqlName} parent WHERE ${matches})`,
    );
  }

  /** A column, its lower or upper case, or its first characters. */
  #key(key: Phrase): string | undefined {
    const bare = key.after("(")?.without("(") ?? key;
    const folded = bare.after("LOWER (") ?? bare.after("UPPER (");
    const column = columnOf(this.#table, (folded ?? bare).nameAt()?.bare ?? "");
    const rest = (folded ?? bare).afterName();
    if (!column) return undefined;
    if (folded)
      return rest.words.every((word) => word === ")")
        ? `${bare.words[0]?.toLowerCase()}(${this.#quote(column)})`
        : undefined;
    const prefix = Number(rest.after("(")?.tokens[0]?.text);
    if (prefix) return `left(${this.#quote(column)}, ${prefix})`;
    return rest.without("ASC", "DESC", "NULLS FIRST", "NULLS LAST").words.length === 0
      ? this.#quote(column)
      : undefined;
  }

  #condition(condition: Phrase | undefined): string | undefined {
    const pieces = condition?.tokens.map(({ kind, text }, index) => {
      const word = condition.words[index] ?? "";
      const previous = condition.tokens[index - 1];
      const isJoined = previous?.kind === "symbol" && /[<>!]/.test(previous.text) && /^[=>]$/.test(text);
      if (kind === "number" || /^'[^\\]*'$/.test(text) || PLAIN_WORDS.has(word))
        return isJoined ? text : ` ${text}`;
      const column =
        condition.words[index + 1] === "("
          ? undefined
          : columnOf(this.#table, condition.nameAt(index)?.bare ?? "");
      return column && ` ${this.#quote(column)}`;
    });
    return pieces?.includes(undefined) ? undefined : pieces?.join("").trim();
  }

  #where(about: string, condition: string): Question {
    const { name, sqlName } = this.#table;
    return { table: name, about, sql: `SELECT 1 AS found FROM ${sqlName} checked WHERE ${condition}` };
  }

  #quote({ name }: ColumnOutline): string {
    return this.#dialect.quoteName(name);
  }
}

function columnOf({ columns }: TableOutline, name: string): ColumnOutline | undefined {
  return (
    columns.find((column) => column.name === name) ??
    columns.find((column) => column.name.toLowerCase() === name.toLowerCase())
  );
}
