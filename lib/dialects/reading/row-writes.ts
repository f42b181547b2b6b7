import type { Phrase, SqlName } from "./phrase";
import { type Mention, MODIFIERS, mentionsIn } from "./table-mentions";

export interface RowWrite {
  readonly verb: "INSERT" | "UPDATE" | "DELETE";
  /** Undefined where dynamic SQL fills the name in. */
  readonly table?: SqlName;
}

const VERBS: Readonly<Record<string, RowWrite["verb"]>> = {
  INSERT: "INSERT",
  REPLACE: "INSERT",
  UPDATE: "UPDATE",
  DELETE: "DELETE",
};

/** The rows that a statement writes, also from within its WITH clause or a MERGE. */
export function rowWrites(phrase: Phrase): RowWrite[] {
  const { words } = phrase;
  const first = words[0] ?? "";
  if (first === "MERGE") {
    const actions = words.filter((word, index) => words[index - 1] === "THEN" && word in VERBS);
    return actions.flatMap((word) => writeAt(phrase, 0, VERBS[word]));
  }
  if (first === "COPY") return words[1] !== "(" && words.includes("FROM") ? writeAt(phrase, 0, "INSERT") : [];
  if (first !== "WITH") return writeAt(phrase, 0, VERBS[first]);
  return words.flatMap((word, index) => {
    const startsStatement = ["(", ")"].includes(words[index - 1] ?? "") && words[index + 1] !== "(";
    return startsStatement ? writeAt(phrase, index, VERBS[word]) : [];
  });
}

function writeAt(phrase: Phrase, index: number, verb: RowWrite["verb"] | undefined): RowWrite[] {
  if (!verb) return [];
  let at = index + 1;
  while (MODIFIERS.has(phrase.words[at] ?? "")) at++;
  const several = phrase.words[index] === verb ? joinedTargets(phrase, index, at) : [];
  return several.length > 0
    ? several.map((table) => ({ verb, table }))
    : [{ verb, table: phrase.nameAt(at) }];
}

/** MySQL's DELETE and UPDATE can join tables and write to any of them, under an alias too. */
function joinedTargets(phrase: Phrase, verbAt: number, tablesAt: number): SqlName[] {
  if (phrase.words[verbAt] === "DELETE") return deletedFrom(phrase.from(tablesAt));
  return phrase.words[verbAt] === "UPDATE" ? updated(phrase.from(verbAt)) : [];
}

/** Both `DELETE a, b FROM …` and `DELETE FROM a, b USING …`. */
function deletedFrom(rest: Phrase): SqlName[] {
  const end = rest.words.findIndex((word) =>
    ["FROM", "USING", "WHERE", "ORDER", "RETURNING", "(", ")"].includes(word),
  );
  if (rest.words[end] !== "FROM" && rest.words[end] !== "USING") return [];
  const mentions = mentionsIn(rest.from(end));
  const targets = rest.upTo(end).items();
  return targets.flatMap((target) => target.nameAt() ?? []).map((name) => meantBy(name, mentions));
}

/** A column that does not name its table may be that of any. */
function updated(statement: Phrase): SqlName[] {
  const mentions = mentionsIn(statement.upTo(statement.indexOf("SET")));
  if (mentions.length < 2) return [];
  const assignments = statement.past("SET")?.items() ?? [];
  const tables = assignments.flatMap((assignment) => {
    const table = assignment.nameAt()?.qualifier;
    return table ? [meantBy({ bare: table }, mentions)] : mentions.map(({ name }) => name);
  });
  return [...new Set(tables)];
}

function meantBy(name: SqlName, mentions: readonly Mention[]): SqlName {
  if (name.qualifier) return name;
  const isIt = (other: string | undefined) => other?.toLowerCase() === name.bare.toLowerCase();
  const mention = mentions.find(({ alias }) => isIt(alias)) ?? mentions.find((each) => isIt(each.name.bare));
  return mention?.name ?? name;
}
