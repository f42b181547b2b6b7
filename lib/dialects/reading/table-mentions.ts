import type { Phrase, SqlName } from "./phrase";

const STARTS_TABLE_LIST = new Set(["FROM", "JOIN", "STRAIGHT_JOIN", "USING", "TABLE", "UPDATE"]);
const ENDS_TABLE_LIST = new Set(
  "SELECT WHERE SET GROUP HAVING ORDER LIMIT WINDOW UNION EXCEPT INTERSECT RETURNING VALUES".split(" "),
);
export const MODIFIERS = new Set("ONLY LATERAL IGNORE LOW_PRIORITY QUICK IF NOT EXISTS INTO FROM".split(" "));

export interface Mention {
  readonly name: SqlName;
  /** The word after it, which is its alias if it has one. */
  readonly alias?: string;
}

/** The names that stand where a table would, in any clause and at any depth. Some may be aliases. */
export function tablesMentioned(phrase: Phrase): SqlName[] {
  return mentionsIn(phrase).map(({ name }) => name);
}

export function mentionsIn(phrase: Phrase): Mention[] {
  const mentions: Mention[] = [];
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
      const next = index + (name?.qualifier ? 3 : 1);
      const alias = phrase.nameAt(phrase.words[next] === "AS" ? next + 1 : next)?.bare;
      if (name) mentions.push({ name, alias });
      expected = false;
    }
  });
  return mentions;
}

/** The names of the functions that a statement calls, in lower case. */
export function functionsCalled(phrase: Phrase): string[] {
  return phrase.words.flatMap((word, index) => {
    const name = word === "(" && index > 0 ? phrase.nameAt(index - 1) : undefined;
    return name ? [name.bare.toLowerCase()] : [];
  });
}
