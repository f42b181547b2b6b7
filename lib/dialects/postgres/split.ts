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

const CONNECT_COMMAND = /\\c(?:onnect)? +(.*)|\\encoding +\w+/y;
const END_OF_ROWS = /^\\\.\r?$/gm;

/** What a dump may hold and a migration may not. Each hook gives the offset at which SQL goes on. */
interface Extras {
  skipCommand(backslash: Token): number | undefined;
  skipRows(stdin: Token, from: number): number;
}

export function split(text: SqlText): SplitStatement[] {
  return splitWith(text, {
    skipCommand: () => undefined,
    skipRows(stdin) {
      const nextStep = "Write the rows as INSERT statements.";
      throw unsplittable(text, stdin, "COPY FROM stdin needs psql to feed it.", nextStep);
    },
  });
}

interface Connect {
  readonly database: string;
  readonly offset: number;
}

/** Also takes \connect, whose databases it lists, and COPY, whose rows it passes over. */
export function splitDump(text: SqlText): { statements: SplitStatement[]; connections: Connect[] } {
  const connections: Connect[] = [];
  const statements = splitWith(text, {
    skipCommand({ start }) {
      CONNECT_COMMAND.lastIndex = start;
      const command = CONNECT_COMMAND.exec(text.sql);
      if (command?.[1]) connections.push({ database: databaseIn(command[1].trim()), offset: start });
      return command ? CONNECT_COMMAND.lastIndex : undefined;
    },
    skipRows(stdin, from) {
      END_OF_ROWS.lastIndex = from;
      if (END_OF_ROWS.test(text.sql)) return END_OF_ROWS.lastIndex;
      throw unsplittable(
        text,
        stdin,
        "the rows of this COPY never end.",
        "The file may have been cut short.",
      );
    },
  });
  return { statements, connections };
}

function databaseIn(connection: string): string {
  return /dbname='(.*)'/.exec(connection)?.[1] ?? connection.replace(/^"(.*)"$/, "$1");
}

function splitWith(text: SqlText, extras: Extras): SplitStatement[] {
  const list = new StatementList(text);
  let current: Token[] = [];
  let open: Token[] = [];
  const endStatement = (at: number) => {
    const stdin = stdinOf(current);
    list.add(current);
    current = [];
    return stdin ? extras.skipRows(stdin, at) : at;
  };

  for (let at = 0; at < text.sql.length; ) {
    const token = tokenAt(text.sql, at, lexerRules);
    if (token.kind === "unclosed") throw neverClosed(text, token);
    at = endOf(token);
    if (token.text === "\\") at = skipCommand(text, token, current.length === 0 ? extras : undefined);
    else if (token.text === ";" && open.length === 0) at = endStatement(at);
    else if (isCode(token)) {
      open = nestingAfter(token, open, current);
      current.push(token);
    }
  }
  // Left open, it would swallow whatever follows it in a bundle.
  if (open[0]) throw neverClosed(text, open[0]);
  endStatement(text.sql.length);
  return list.statements;
}

/** Inside a statement no command is allowed, and there are no `extras`. */
function skipCommand(text: SqlText, backslash: Token, extras: Extras | undefined): number {
  HARMLESS_COMMAND.lastIndex = backslash.start;
  if (extras && HARMLESS_COMMAND.test(text.sql)) return HARMLESS_COMMAND.lastIndex;
  const end = extras?.skipCommand(backslash);
  if (end !== undefined) return end;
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

function stdinOf(tokens: readonly Token[]): Token | undefined {
  return syntaxOf(tokens[0]) === "COPY" ? tokens.find((token) => syntaxOf(token) === "STDIN") : undefined;
}
