import type { Phrase, SqlName } from "./phrase";

const STARTS_TABLE_LIST = new Set(["FROM", "JOIN", "STRAIGHT_JOIN", "USING", "TABLE", "UPDATE"]);
const ENDS_TABLE_LIST = new Set(
  "SELECT WHERE SET GROUP HAVING ORDER LIMIT WINDOW UNION EXCEPT INTERSECT RETURNING VALUES".split(" "),
);
const MODIFIERS = new Set("ONLY LATERAL IGNORE LOW_PRIORITY QUICK IF NOT EXISTS INTO FROM".split(" "));

/** The names that stand where a table would, in any clause and at any depth. Some may be aliases. */
export function tablesMentioned(phrase: Phrase): SqlName[] {
  const names: SqlName[] = [];
  /** For each open parenthesis, whether a comma there starts another table. */
  const inList = [false];
  let expected = false;

  phrase.words.forEach((word, index) => {
    if (word === "(") {
      inList.push(expected);
    } else if (word === ")") {
      inList.pop();
      expected = false;
    } else if (word === ",") {
      expected = inList.at(-1) ?? false;
    } else if (STARTS_TABLE_LIST.has(word) || ENDS_TABLE_LIST.has(word)) {
      expected = STARTS_TABLE_LIST.has(word);
      inList.splice(-1, 1, expected);
    } else if (expected && !MODIFIERS.has(word)) {
      const name = phrase.nameAt(index);
      if (name) names.push(name);
      expected = false;
    }
  });
  return names;
}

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
  if (first !== "WITH") return writeAt(phrase, 0, VERBS[first]);
  return words.flatMap((word, index) => {
    const startsStatement = ["(", ")"].includes(words[index - 1] ?? "") && words[index + 1] !== "(";
    return startsStatement ? writeAt(phrase, index, VERBS[word]) : [];
  });
}

function writeAt(phrase: Phrase, index: number, verb: RowWrite["verb"] | undefined): RowWrite[] {
  if (!verb) return [];
  // MySQL's DELETE a FROM articles a names an alias first.
  let at = verb === "DELETE" ? Math.max(index + 1, phrase.words.indexOf("FROM", index)) : index + 1;
  while (MODIFIERS.has(phrase.words[at] ?? "")) at++;
  return [{ verb, table: phrase.nameAt(at) }];
}

/** The names of the functions that a statement calls, in lower case. */
export function functionsCalled(phrase: Phrase): string[] {
  return phrase.words.flatMap((word, index) => {
    const name = word === "(" && index > 0 ? phrase.nameAt(index - 1) : undefined;
    return name ? [name.bare.toLowerCase()] : [];
  });
}
