import { syntaxOf, type Token, withoutVersionMarks } from "../lexer";

const ROUTINE = /^(?:CREATE|ALTER) (?:(?!TABLE |VIEW |INDEX |\().)*?\b(?:PROCEDURE|FUNCTION|TRIGGER|EVENT) /;
const BLOCKS = new Set(["IF", "LOOP", "WHILE", "REPEAT"]);
const BEFORE_A_STATEMENT = new Set([
  ";",
  ":",
  ")",
  "ROW",
  "THEN",
  "ELSE",
  "BEGIN",
  "DO",
  "LOOP",
  "REPEAT",
  "ATOMIC",
]);

/** A statement as it is read. It tells whether it stops inside a stored program's body, where a semicolon ends nothing. */
export class OpenStatement {
  readonly tokens: Token[] = [];
  /** How many of the tokens have been weighed, so that a long body is gone through only once. */
  #weighed = 0;
  #depth = 0;

  /** It is asked at each semicolon. */
  isInsideCompound(): boolean {
    const opening = wordsOf(this.tokens.slice(0, 30)).join(" ").replace("CURRENT_USER ( )", "");
    if (!ROUTINE.test(opening) && !opening.startsWith("BEGIN NOT ATOMIC")) return false;

    const words = wordsOf(this.tokens.slice(this.#weighed));
    this.#weighed = this.tokens.length;
    for (const index of words.keys()) this.#depth += depthChange(words, index);
    return this.#depth > 0;
  }
}

function wordsOf(tokens: readonly Token[]): string[] {
  return withoutVersionMarks(tokens).map(syntaxOf);
}

function depthChange(words: readonly string[], index: number): number {
  const [before = "", word = "", after = ""] = [words[index - 1], words[index], words[index + 1]];
  // `begin` and `end` are not reserved, and do turn up as names of columns and variables.
  if (before === "." || before === "@" || before === "END" || after === "=") return 0;
  if (word === "BEGIN" || word === "CASE") return 1;
  // Only MariaDB has FOR loops. Their start is hard to tell, so neither end is counted.
  if (word === "END") return after === "FOR" && before === ";" ? 0 : -1;
  return BLOCKS.has(word) && BEFORE_A_STATEMENT.has(before) && !isCall(words, index) ? 1 : 0;
}

/** IF(a, b, c) and REPEAT(a, b) are functions; the condition of a statement has no comma of its own. */
function isCall(words: readonly string[], index: number): boolean {
  let depth = 0;
  for (let at = index + 1; at < words.length; at++) {
    const word = words[at];
    if (word === "(") depth++;
    if (word === ")") depth--;
    if (depth === 0) return false;
    if (word === "," && depth === 1) return true;
  }
  return false;
}
