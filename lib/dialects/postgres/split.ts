// Statements are cut by psql's rules rather than by the server's grammar: a bundle must fall into the
// same statements that were rehearsed, and the target may be of any major version.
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
import { lexerRules } from "./lexer-rules";

/** pg_dump writes these for psql's own protection. They mean nothing to the server. */
const HARMLESS_COMMAND = /\\(?:un)?restrict\b.*|\\set +ON_ERROR_STOP +(?:on|1|true) *$/my;

const CONNECT_COMMAND = /\\c(?:onnect)? +(.*)|\\encoding +\w+/y;
const END_OF_ROWS = /^\\\.\r?$/gm;

/** For a command that a dump may hold and a migration may not: the offset at which SQL goes on. */
type SkipCommand = (backslash: Token) => number | undefined;

export function split(text: SqlText): SplitStatement[] {
  return splitWith(text, () => undefined);
}

interface Connect {
  readonly database: string;
  readonly offset: number;
}

/** Also takes \connect, whose databases it lists. */
export function splitDump(text: SqlText): { statements: SplitStatement[]; connections: Connect[] } {
  const connections: Connect[] = [];
  const statements = splitWith(text, ({ start }) => {
    CONNECT_COMMAND.lastIndex = start;
    const command = CONNECT_COMMAND.exec(text.sql);
    if (command?.[1]) connections.push({ database: databaseIn(command[1].trim()), offset: start });
    return command ? CONNECT_COMMAND.lastIndex : undefined;
  });
  return { statements, connections };
}

function databaseIn(connection: string): string {
  return /dbname='(.*)'/.exec(connection)?.[1] ?? connection.replace(/^"(.*)"$/, "$1");
}

function splitWith(text: SqlText, skipOther: SkipCommand): SplitStatement[] {
  const list = new StatementList(text);
  let current: Token[] = [];
  const open: Token[] = [];
  const endStatement = (at: number) => {
    const stdin = stdinOf(current);
    const rows = stdin && rowsAfter(text, stdin, at);
    list.add(current, rows?.input);
    current = [];
    return rows?.end ?? at;
  };

  for (let at = 0; at < text.sql.length; ) {
    const token = tokenAt(text.sql, at, lexerRules);
    if (token.kind === "unclosed") throw neverClosed(text, token);
    at = endOf(token);
    if (token.text === "\\") at = skipCommand(text, token, current.length === 0 ? skipOther : undefined);
    else if (token.text === ";" && open.length === 0) at = endStatement(at);
    else if (isCode(token)) {
      followNesting(token, open, current);
      if (open.length > LIMITS.sqlNesting) throw tooDeep(text, token);
      current.push(token);
    }
  }
  // Left open, it would swallow whatever follows it in a bundle.
  if (open[0]) throw neverClosed(text, open[0]);
  endStatement(text.sql.length);
  return list.statements;
}

/** They start on the next line, and end at a line that is only `\.`. */
function rowsAfter(text: SqlText, stdin: Token, from: number): { input: string; end: number } {
  const start = text.sql.indexOf("\n", from) + 1;
  END_OF_ROWS.lastIndex = start;
  const closing = start > 0 ? END_OF_ROWS.exec(text.sql) : null;
  if (!closing)
    throw unsplittable(
      text,
      stdin,
      "the rows of this COPY never end.",
      "End them with a line that is only \\.",
    );
  if (!/^(?:--.*)?$/.test(text.sql.slice(from, start).trim()))
    throw unsplittable(text, stdin, "something follows this COPY on its line.", "Move that below the rows.");
  return { input: text.sql.slice(start, closing.index), end: END_OF_ROWS.lastIndex };
}

/** Inside a statement no command is allowed, and there is no `skipOther`. */
function skipCommand(text: SqlText, backslash: Token, skipOther: SkipCommand | undefined): number {
  HARMLESS_COMMAND.lastIndex = backslash.start;
  if (skipOther && HARMLESS_COMMAND.test(text.sql)) return HARMLESS_COMMAND.lastIndex;
  const end = skipOther?.(backslash);
  if (end !== undefined) return end;
  const [name] = /^\\(?:\w+|\S)?/.exec(text.sql.slice(backslash.start, backslash.start + 30)) ?? [];
  throw unsplittable(
    text,
    backslash,
    `${name} is a psql command, not SQL.`,
    "Remove it, or write it as SQL.",
  );
}

/** A semicolon ends nothing inside parentheses, or inside the BEGIN ATOMIC … END of a routine. */
function followNesting(token: Token, open: Token[], before: readonly Token[]): void {
  const syntax = syntaxOf(token);
  const innermost = open.at(-1)?.text;
  if (syntax === "(") open.push(token);
  else if (syntax === (innermost === "(" ? ")" : "END")) open.pop();
  else if (innermost === "(") return;
  else if ((syntax === "BEGIN" && isRoutine(before)) || (syntax === "CASE" && innermost)) open.push(token);
}

function isRoutine(tokens: readonly Token[]): boolean {
  return /^CREATE (OR REPLACE )?(FUNCTION|PROCEDURE)\b/.test(tokens.slice(0, 4).map(syntaxOf).join(" "));
}

function stdinOf(tokens: readonly Token[]): Token | undefined {
  return syntaxOf(tokens[0]) === "COPY"
    ? tokens.find((token, index) => syntaxOf(token) === "STDIN" && syntaxOf(tokens[index - 1]) === "FROM")
    : undefined;
}
