import type { Phrase, SqlName } from "./phrase";
import { readAlterTable, tableCreated } from "./table-ddl";

/** A column as CREATE TABLE or an action of ALTER TABLE writes it. */
export interface ColumnClause {
  readonly name: string;
  /** From its type on. */
  readonly definition: Phrase;
}

/** Reserved in every dialect, so never the name of a column. */
const CONSTRAINTS = ["CONSTRAINT", "PRIMARY", "UNIQUE", "FOREIGN", "CHECK"];

/** These begin other parts of a table in one dialect, and are good names for a column in another. */
const INDEXES = ["INDEX", "KEY", "FULLTEXT", "SPATIAL", "EXCLUDE", "PARTITION"];

function columnIn(clause: Phrase | undefined): ColumnClause | undefined {
  const name = clause?.nameAt();
  if (!clause || !name || CONSTRAINTS.includes(clause.words[0] ?? "")) return undefined;
  return { name: name.bare, definition: clause.afterName() };
}

/** Where the word COLUMN does not say that it is one. */
function columnAmongParts(part: Phrase | undefined): ColumnClause | undefined {
  const isOther = part?.after("LIKE") ?? part?.after("PERIOD FOR") ?? part?.after("SYSTEM VERSIONING");
  return part && !isOther && !isIndex(part) ? columnIn(part) : undefined;
}

/** `KEY by_name (name)` is one, and `key varchar(20)` is not. */
function isIndex(part: Phrase): boolean {
  if (!INDEXES.includes(part.words[0] ?? "")) return false;
  const rest = part.from(1).without("INDEX", "KEY", "IF NOT EXISTS");
  const opensKeys = (keys: Phrase) =>
    keys.words[0] === "USING" || (keys.words[0] === "(" && keys.tokens[1]?.kind !== "number");
  return rest.words[0] === "PARTITIONS" || opensKeys(rest) || opensKeys(rest.afterName());
}

export function columnAdded(action: Phrase): ColumnClause | undefined {
  const named = action.after("ADD COLUMN")?.without("IF NOT EXISTS");
  return named ? columnIn(named) : columnAmongParts(action.after("ADD")?.without("IF NOT EXISTS"));
}

/** The word COLUMN is optional, so a column is whatever follows DROP with no second name after it. */
export function columnDropped(action: Phrase): { readonly name?: string } | undefined {
  const dropped = action.after("DROP");
  if (!dropped || CONSTRAINTS.includes(dropped.words[0] ?? "") || dropped.after("PERIOD FOR"))
    return undefined;
  const hasSecondName = dropped.from(1).without("CASCADE", "RESTRICT").tokens.length > 0;
  if (INDEXES.includes(dropped.words[0] ?? "") && hasSecondName) return undefined;
  return { name: dropped.without("COLUMN", "IF EXISTS").nameAt()?.bare };
}

/** By MySQL's MODIFY or CHANGE, under its old name. */
export function columnRestated(action: Phrase): (ColumnClause & { readonly newName: string }) | undefined {
  const column = columnIn((action.after("MODIFY") ?? action.after("CHANGE"))?.without("COLUMN", "IF EXISTS"));
  const renamed = action.after("CHANGE") ? columnIn(column?.definition) : column;
  return column && renamed && { name: column.name, newName: renamed.name, definition: renamed.definition };
}

/** By ALTER COLUMN. Its definition is what is done to it, such as SET NOT NULL. */
export function columnAltered(action: Phrase): ColumnClause | undefined {
  return columnIn(action.after("ALTER")?.without("COLUMN"));
}

export function columnRetyped(action: Phrase): ColumnClause | undefined {
  const altered = columnAltered(action);
  const definition = altered?.definition.without("SET DATA").after("TYPE");
  return altered && definition ? { name: altered.name, definition } : columnRestated(action);
}

export function columnRenamed(action: Phrase): { from: string; to: string } | undefined {
  const restated = columnRestated(action);
  if (restated)
    return restated.name === restated.newName ? undefined : { from: restated.name, to: restated.newName };
  const column = columnIn(action.after("RENAME")?.without("COLUMN"));
  const to = column?.definition.after("TO")?.nameAt();
  return column && to && { from: column.name, to: to.bare };
}

/** All that a CREATE TABLE or an ALTER TABLE declares or gives a type. */
export function columnsDeclared(phrase: Phrase): ColumnClause[] {
  const inNewTable =
    tableCreated(phrase) && phrase.has("TABLE") && !phrase.has("SELECT")
      ? phrase.parentheses()?.inside.items()
      : [];
  const actions = readAlterTable(phrase)?.actions ?? [];
  const columns = [
    ...(inNewTable ?? []).map(columnAmongParts),
    ...actions.map((action) => columnAdded(action) ?? columnRetyped(action)),
  ];
  return columns.filter((column) => column !== undefined);
}

/** From its kind on: `FOREIGN KEY (…`. */
export function constraintAdded(action: Phrase): Phrase | undefined {
  const added = action.after("ADD");
  const named = added?.after("CONSTRAINT");
  if (!added || columnAdded(action)) return undefined;
  if (!named) return added;
  return CONSTRAINTS.includes(named.words[0] ?? "") ? named : named.afterName();
}

export interface NewIndex {
  readonly table?: SqlName;
  readonly isUnique: boolean;
  readonly isConcurrent: boolean;
  /** From its list of keys on. */
  readonly definition: Phrase;
}

export function indexCreated(phrase: Phrase): NewIndex | undefined {
  const rest = phrase.after("CREATE")?.without("OR REPLACE", "UNIQUE", "FULLTEXT", "SPATIAL").after("INDEX");
  const on = rest?.past("ON")?.without("ONLY");
  if (!rest || !on) return undefined;
  const isUnique = phrase.words.slice(0, 4).includes("UNIQUE");
  return {
    table: on.nameAt(),
    isUnique,
    isConcurrent: rest.words[0] === "CONCURRENTLY",
    definition: on.afterName(),
  };
}
