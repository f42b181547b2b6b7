import { type Check, type ForeignKey, type Index, partId, tableId } from "../ddl/objects";
import { NAME, namesIn, unquoteName } from "./syntax";

const NAMES = `\\((?:${NAME}|[, ])*\\)`;
const INDEX = new RegExp(`^(?:PRIMARY KEY|(?:[A-Z]+ )?KEY (${NAME})) (.*)$`, "s");
const FOREIGN_KEY = new RegExp(
  `^CONSTRAINT (${NAME}) FOREIGN KEY (${NAMES}) REFERENCES (${NAME}\\.)?(${NAME}) (${NAMES})`,
);
const CHECK = new RegExp(`^CONSTRAINT (${NAME}) CHECK (.*)$`, "s");
const PERIOD = new RegExp(`^PERIOD FOR (${NAME}|SYSTEM_TIME) (.*)$`, "s");

/** The index or constraint that a clause of CREATE TABLE declares. */
export function parseKey(clause: string, table: string): Index | ForeignKey | Check | undefined {
  return parseIndex(clause, table) ?? parseForeignKey(clause, table) ?? parseCheck(clause, table);
}

function partOf(table: string, form: string, quoted: string, definition: string, columns: readonly string[]) {
  const [bareName, parent] = [unquoteName(quoted), tableId(table)];
  const dependsOn = [parent, ...columns.map((column) => partId("column", table, column))];
  return {
    id: partId(form, table, bareName),
    name: `${table}.${bareName}`,
    bareName,
    parent,
    definition,
    dependsOn,
  };
}

function parseIndex(clause: string, table: string): Index | undefined {
  const [, name, body] = INDEX.exec(clause) ?? [];
  if (!body) return undefined;
  const columns = namesIn(body.replace(/ (\/\*!\d+ )?WITH PARSER .*/s, ""));
  const kind = name ? "index" : "primary key";
  return { ...partOf(table, "index", name ?? "PRIMARY", clause, columns), form: "index", kind, columns };
}

function parseForeignKey(clause: string, table: string): ForeignKey | undefined {
  const [, name, own = "", database, target = "", theirs = ""] = FOREIGN_KEY.exec(clause) ?? [];
  if (!name) return undefined;
  const columns = namesIn(own);
  const part = partOf(table, "foreign key", name, clause, columns);
  const key = { ...part, form: "foreign key", kind: "foreign key", columns } as const;
  if (database) return key;

  const references = { table: tableId(unquoteName(target)), columns: namesIn(theirs) };
  const referenced = references.columns.map((column) => partId("column", unquoteName(target), column));
  return { ...key, references, dependsOn: [...part.dependsOn, references.table, ...referenced] };
}

function parseCheck(clause: string, table: string): Check | undefined {
  const kind = clause.startsWith("PERIOD") ? "period" : "check";
  const [, name, body = ""] = (kind === "period" ? PERIOD : CHECK).exec(clause) ?? [];
  return name ? { ...partOf(table, kind, name, clause, namesIn(body)), form: "check", kind } : undefined;
}
