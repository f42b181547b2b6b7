import { endOf, isCode, tokenAt, tokenize } from "../../lexer";
import { lexerRules } from "../lexer-rules";

/**
 * The mysql client strips comments from a program and a driver does not, so one program has two texts.
 * This gives the same for both: no comments, no blank lines, and single spaces within a line.
 */
export function withoutComments(sql: string): string {
  let [result, gap] = ["", ""];
  let hasGap = false;
  for (let at = 0; at < sql.length; ) {
    const token = tokenAt(sql, at, lexerRules);
    at = endOf(token);
    if (isCode(token) || token.text.startsWith("/*+")) {
      result += (hasGap ? spacingOf(gap) : "") + token.text;
      [gap, hasGap] = ["", false];
    } else {
      gap += token.kind === "space" ? token.text : "";
      hasGap = true;
    }
  }
  return result;
}

function spacingOf(gap: string): string {
  return gap.includes("\n") ? gap.slice(gap.lastIndexOf("\n")) : " ";
}

/** A comment at the very end would swallow the delimiter that a script puts after it. */
export function withoutLastComment(sql: string): string {
  const last = tokenize(sql, lexerRules).at(-1);
  return last ? sql.slice(0, endOf(last)) : sql;
}
