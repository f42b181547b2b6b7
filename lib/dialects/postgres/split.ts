// Statements are cut by psql's rules rather than by the server's grammar: a bundle must fall into the
// same statements that were rehearsed, and the target may be of any major version.
import { endOf, isCode, syntaxOf, type Token, tokenAt } from "../lexer";
import {
  neverClosed,
  type SplitStatement,
  type SqlText,
  StatementList,
  unsplittable,
} from "../split-statement";
import { lexerRules } from "./lexer-rules";

/** pg_dump writes these for psql's own protection. They mean nothing to the server. */
const HARMLESS_COMMAND = /\\(?:un)?restrict\b.*|\\set +ON_ERROR_STOP +(?:on|1|true) *$/my;

export function split(text: SqlText): SplitStatement[] {
  const list = new StatementList(text.sql);
  let current: Token[] = [];
  let open: Token[] = [];

  for (const token of codeOf(text)) {
    if (token.text === ";" && open.length === 0) {
      list.add(withoutInlineRows(text, current));
      current = [];
    } else {
      open = nestingAfter(token, open, current);
      current.push(token);
    }
  }
  // Left open, it would swallow whatever follows it in a bundle.
  if (open[0]) throw neverClosed(text, open[0]);
  list.add(withoutInlineRows(text, current));
  return list.statements;
}

function* codeOf(text: SqlText): Generator<Token> {
  let last: Token | undefined;
  for (let at = 0; at < text.sql.length; ) {
    const token = tokenAt(text.sql, at, lexerRules);
    if (token.kind === "unclosed") throw neverClosed(text, token);
    at = token.text === "\\" ? skipCommand(text, token, last) : endOf(token);
    if (token.text === "\\" || !isCode(token)) continue;
    last = token;
    yield token;
  }
}

function skipCommand(text: SqlText, backslash: Token, last: Token | undefined): number {
  HARMLESS_COMMAND.lastIndex = backslash.start;
  const betweenStatements = !last || last.text === ";";
  if (betweenStatements && HARMLESS_COMMAND.test(text.sql)) return HARMLESS_COMMAND.lastIndex;
  throw unsplittable(text, backslash, "this is a psql command, not SQL.", "Remove it, or write it as SQL.");
}

/** A semicolon ends nothing inside parentheses, or inside the BEGIN ATOMIC … END of a routine. */
function nestingAfter(token: Token, open: Token[], before: readonly Token[]): Token[] {
  const syntax = syntaxOf(token);
  const innermost = syntaxOf(open.at(-1));
  if (syntax === "(") return [...open, token];
  if (innermost === "(") return syntax === ")" ? open.slice(0, -1) : open;
  if (syntax === "BEGIN" && isRoutine(before)) return [...open, token];
  if (syntax === "CASE" && innermost) return [...open, token];
  return syntax === "END" ? open.slice(0, -1) : open;
}

function isRoutine(tokens: readonly Token[]): boolean {
  return /^CREATE (OR REPLACE )?(FUNCTION|PROCEDURE)\b/.test(tokens.slice(0, 4).map(syntaxOf).join(" "));
}

function withoutInlineRows(text: SqlText, tokens: readonly Token[]): readonly Token[] {
  const stdin = syntaxOf(tokens[0]) === "COPY" && tokens.find((token) => syntaxOf(token) === "STDIN");
  if (!stdin) return tokens;
  throw unsplittable(
    text,
    stdin,
    "COPY FROM stdin needs psql to feed it.",
    "Write the rows as INSERT statements.",
  );
}
