// Our own splitter, because no library takes both forms in which stored programs come: between
// DELIMITER lines, as the client needs them, and bare, as Rails and other tools send them.
import { LIMITS } from "@/lib/core/limits";
import { endOf, isCode, syntaxOf, type Token, tokenAt } from "../lexer";
import {
  neverClosed,
  type SplitStatement,
  type SqlText,
  StatementList,
  tooDeep,
  unsplittable,
} from "../split-statement";
import { OpenStatement } from "./compound";
import { lexerRules } from "./lexer-rules";

const DELIMITER_LINE = /delimiter[ \t]+(\S+).*/iy;

/** First words that the mysql client would act on itself when it reads a bundle. */
const CLIENT_COMMANDS = new Set(
  "CHARSET CONNECT DELIMITER EDIT EXIT GO PAGER QUIT SOURCE SYSTEM TEE WARNINGS".split(" "),
);

export function split(text: SqlText): SplitStatement[] {
  const { sql } = text;
  const list = new StatementList(text);
  let delimiter = ";";
  let depth = 0;
  let current = new OpenStatement();

  for (let at = 0; at < sql.length; ) {
    DELIMITER_LINE.lastIndex = at;
    const change = current.tokens.length === 0 ? DELIMITER_LINE.exec(sql) : null;
    if (change?.[1]) {
      delimiter = change[1];
      at += change[0].length;
    } else if (sql.startsWith(delimiter, at) && !(delimiter === ";" && current.isInsideCompound())) {
      addAll(list, current.tokens);
      current = new OpenStatement();
      depth = 0;
      at += delimiter.length;
    } else {
      const token = upTo(delimiter, tokenAt(sql, at, lexerRules));
      rejectIfNotSql(text, token, current.tokens.length === 0);
      if (token.text === "(" && ++depth > LIMITS.sqlNesting) throw tooDeep(text, token);
      if (token.text === ")") depth--;
      if (isCode(token)) current.tokens.push(token);
      at = endOf(token);
    }
  }
  addAll(list, current.tokens);
  return list.statements;
}

/** Between two custom delimiters there may be several plain statements, or a needless semicolon. */
function addAll(list: StatementList, tokens: readonly Token[]): void {
  let current = new OpenStatement();
  for (const token of tokens) {
    if (token.text === ";" && !current.isInsideCompound()) {
      list.add(current.tokens);
      current = new OpenStatement();
    } else {
      current.tokens.push(token);
    }
  }
  list.add(current.tokens);
}

/** `$` is a letter to MySQL, so END$$ would read as one word. */
function upTo(delimiter: string, token: Token): Token {
  const cut = token.kind === "word" ? token.text.indexOf(delimiter) : -1;
  return cut > 0 ? { ...token, text: token.text.slice(0, cut) } : token;
}

function rejectIfNotSql(text: SqlText, token: Token, isFirst: boolean): void {
  if (token.kind === "unclosed") throw neverClosed(text, token);
  if (token.text === "\\" || (isFirst && CLIENT_COMMANDS.has(syntaxOf(token)))) {
    throw unsplittable(
      text,
      token,
      `${token.text === "\\" ? text.sql.slice(token.start, token.start + 2) : token.text} is a command of the mysql client, not SQL.`,
      "Remove it, or write it as SQL.",
    );
  }
}
