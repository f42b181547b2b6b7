import { tokenize, withoutVersionMarks } from "../lexer";
import { Phrase, type SqlName } from "../reading/phrase";
import { lexerRules } from "./lexer-rules";

const CHANGES = new Set("CREATE ALTER DROP RENAME TRUNCATE INSERT REPLACE UPDATE DELETE".split(" "));

const BEFORE_A_SUBJECT = new Set(
  "TABLE TABLES VIEW TRIGGER PROCEDURE FUNCTION EVENT SEQUENCE EXISTS INTO UPDATE TRUNCATE FROM ON TO ,".split(
    " ",
  ),
);

/** Where the head of a statement ends. What follows is only read, or is not run yet. */
const BODY = new Set("( AS FOR SET WHERE SELECT VALUES SCHEDULE LIKE ADD MODIFY CHANGE".split(" "));

/** Rows can be many, and a statement names its subjects first. */
const HEAD_TOKENS = 500;

/** The objects that a statement makes, changes or drops. */
export function subjectsOf(sql: string): SqlName[] {
  const phrase = new Phrase(withoutVersionMarks(tokenize(sql, lexerRules, HEAD_TOKENS)));
  const { words } = phrase;
  if (!CHANGES.has(words[0] ?? "")) return [];
  const end = words.findIndex((word, index) => BODY.has(word) && words[index - 1] !== "CURRENT_USER");
  const head = end < 0 ? words : words.slice(0, end);
  return head.flatMap((word, index) => {
    const leadsOn = BEFORE_A_SUBJECT.has(words[index + 1] ?? "") || words[index + 1] === "IF";
    return BEFORE_A_SUBJECT.has(word) && !leadsOn ? (phrase.nameAt(index + 1) ?? []) : [];
  });
}
