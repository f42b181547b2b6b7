import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  type YAMLMap,
} from "yaml";
import { requireShallowYaml } from "@/lib/config/yaml-nesting";
import { closest } from "@/lib/core/closest";
import { messageOf, usageError } from "@/lib/core/errors";
import { noteOnLine } from "@/lib/core/excerpt";
import { LIMITS } from "@/lib/core/limits";
import type { Dialect } from "@/lib/dialects/dialect";
import type { RowValue } from "@/lib/dialects/rows";
import type { ColumnOutline, TableOutline } from "@/lib/schema/outline";
import type { Snapshot } from "@/lib/schema/snapshot";
import type { MigrationFile } from "../migration";
import type { Statement } from "../step";

const ROWS_A_STATEMENT = 500;
const SHAPE = "Under each table's name, list its rows as maps of columns and values.";
const YEAR_FIRST = "Write the year first and in full, as in 2030-01-31.";

const DATED_TYPE = /^(?:date|datetime|timestamp)\b/;
// PostgreSQL reads 01/02/03 by its DateStyle, and MySQL as a day in 2001.
const DATE_IN_ANY_ORDER = /^\s*\d\d?[-/.]\d\d?[-/.]\d/;

/** The statements that add the rows of a YAML file, in the order that it lists them. */
export function readSeedRows(dialect: Dialect, schema: Snapshot, file: MigrationFile): Statement[] {
  requireShallowYaml(file.text, file.shownAs);
  return new SeedRows(dialect, dialect.schema.outline(schema), file).statements();
}

class SeedRows {
  readonly #dialect: Dialect;
  readonly #tables: readonly TableOutline[];
  readonly #file: MigrationFile;
  readonly #lines = new LineCounter();
  readonly #document: Document;

  constructor(dialect: Dialect, tables: readonly TableOutline[], file: MigrationFile) {
    this.#dialect = dialect;
    this.#tables = tables;
    this.#file = file;
    this.#document = parseDocument(file.text, {
      lineCounter: this.#lines,
      prettyErrors: false,
      intAsBigInt: true,
    });
  }

  statements(): Statement[] {
    const { contents, errors } = this.#document;
    const [error] = errors;
    if (error) throw this.#invalidAt(error.pos[0], error.message);
    this.#requireSaneAliases();
    if (!contents || (isScalar(contents) && contents.value === null)) return [];
    if (!isMap(contents)) throw this.#invalid(contents, "This is not a map of tables.", SHAPE);
    return contents.items.flatMap(({ key, value }) => this.#ofTable(this.#tableNamed(key), key, value));
  }

  /** The library knows how to tell an alias that has no anchor, or that multiplies without end. */
  #requireSaneAliases(): void {
    try {
      JSON.stringify(this.#document.toJS({ maxAliasCount: LIMITS.yamlAliases }), (_, value) =>
        typeof value === "bigint" ? 0 : value,
      );
    } catch (error) {
      throw this.#invalidAt(0, messageOf(error).split("\n")[0] ?? "");
    }
  }

  #ofTable(table: TableOutline, key: unknown, list: unknown): Statement[] {
    const rows = this.#resolve(list);
    if (!isSeq(rows)) throw this.#invalid(key, `${table.name} has no list of rows.`, SHAPE);
    // Neighbours with the same columns share a statement.
    const batches: { columns: string[]; values: string[][]; line: number }[] = [];
    for (const item of rows.items) {
      const row = this.#resolve(item);
      if (!isMap(row) || row.items.length === 0) throw this.#invalid(item, "This is not a row.", SHAPE);
      const cells = this.#cellsOf(table, row);
      const [columns, values] = [[...cells.keys()], [...cells.values()]];
      const last = batches.at(-1);
      const fits = last && last.values.length < ROWS_A_STATEMENT && last.columns.join() === columns.join();
      if (fits) last.values.push(values);
      else batches.push({ columns, values: [values], line: this.#lineOf(item) });
    }
    return batches.flatMap(({ columns, values, line }) =>
      this.#dialect.rows
        .insertMissing(table, columns, values)
        .map((sql) => ({ sql, line, role: "migration" as const })),
    );
  }

  #cellsOf(table: TableOutline, row: YAMLMap): Map<string, string> {
    const cells = new Map<string, string>();
    for (const { key, value } of row.items) {
      const merged = String(key) === "<<" && this.#resolve(value);
      if (isMap(merged)) {
        for (const [name, cell] of this.#cellsOf(table, merged)) if (!cells.has(name)) cells.set(name, cell);
        continue;
      }
      const column = this.#columnNamed(table, key);
      cells.set(column.name, this.#dialect.rows.literal(this.#valueFor(column, value), column));
    }
    return cells;
  }

  #valueFor(column: ColumnOutline, written: unknown): RowValue {
    const node = this.#resolve(written);
    if (isSeq(node) && /\[\]$|^set\(/.test(column.type))
      return node.items.map((item) => this.#valueFor(column, item));
    if (isSeq(node) || isMap(node)) return { json: this.#jsonOf(node) };
    if (!isScalar(node) || node.value === null) return null;
    if (typeof node.value === "boolean") return node.value;
    // As it is written: 01234 may be a postal code, and 1.10 a version.
    const text = node.source ?? String(node.value);
    if (DATED_TYPE.test(column.type) && DATE_IN_ANY_ORDER.test(text))
      throw this.#invalid(node, `The server would guess which part of ${text} is the day.`, YEAR_FIRST);
    return text;
  }

  #jsonOf(written: unknown): string {
    const node = this.#resolve(written);
    if (isSeq(node)) return `[${node.items.map((item) => this.#jsonOf(item)).join(", ")}]`;
    if (isMap(node)) {
      const members = node.items.map(
        ({ key, value }) => `${JSON.stringify(String(key))}: ${this.#jsonOf(value)}`,
      );
      return `{${members.join(", ")}}`;
    }
    const value = isScalar(node) ? node.value : null;
    return typeof value === "bigint" ? String(value) : JSON.stringify(value);
  }

  #tableNamed(key: unknown): TableOutline {
    const name = String(key);
    const exact = this.#tables.filter((table) => table.name === name);
    const [table, another] =
      exact.length > 0 ? exact : this.#tables.filter(({ bareName }) => bareName === name);
    if (table && !another) return table;
    if (table && another)
      throw this.#invalid(key, `${name} could be ${table.name} or ${another.name}.`, "Name its schema.");
    const meant = closest(
      name,
      this.#tables.map(({ bareName }) => bareName),
    );
    throw this.#invalid(key, `There is no table ${name}.`, meant && `Did you mean ${meant}?`);
  }

  #columnNamed({ name, columns }: TableOutline, key: unknown): ColumnOutline {
    const column = columns.find((each) => each.name === String(key));
    if (column) return column;
    const meant = closest(
      String(key),
      columns.map((each) => each.name),
    );
    throw this.#invalid(key, `${name} has no column ${key}.`, meant && `Did you mean ${meant}?`);
  }

  #resolve(node: unknown): unknown {
    return isAlias(node) ? node.resolve(this.#document) : node;
  }

  #lineOf(node: unknown): number {
    return this.#lines.linePos(offsetOf(node)).line;
  }

  #invalid(node: unknown, message: string, nextStep?: string): Error {
    return this.#invalidAt(offsetOf(node), message, nextStep);
  }

  #invalidAt(offset: number, message: string, nextStep?: string): Error {
    const { line } = this.#lines.linePos(offset);
    const { shownAs, text } = this.#file;
    return usageError("bad_seeds", `${shownAs}:${line}: ${message}${noteOnLine(text, line)}`, nextStep);
  }
}

function offsetOf(node: unknown): number {
  return (isNode(node) && node.range?.[0]) || 0;
}
