import { SignalboxError } from "@/lib/core/errors";
import { excerptAt, lineAt } from "@/lib/core/excerpt";
import { LIMITS } from "@/lib/core/limits";
import { endOf, type Token } from "./lexer";

/** SQL as someone wrote it, and what to call it in an error. */
export interface SqlText {
  readonly sql: string;
  readonly file: string;
  /** For a part of a file: the line on which it starts. */
  readonly firstLine?: number;
}

export interface SplitStatement {
  /** From its first token to its last, with no delimiter. */
  readonly sql: string;
  readonly line: number;
  /** The lines of rows that follow a COPY from standard input. */
  readonly input?: string;
}

/** Collects statements, counting lines as it goes so that a long file is read only once. */
export class StatementList {
  readonly statements: SplitStatement[] = [];
  readonly #sql: string;
  #offset = 0;
  #line: number;

  constructor({ sql, firstLine = 1 }: SqlText) {
    this.#sql = sql;
    this.#line = firstLine;
  }

  add(tokens: readonly Token[], input?: string): void {
    const [first, last] = [tokens[0], tokens.at(-1)];
    if (!first || !last) return;
    this.#line += lineAt(this.#sql.slice(this.#offset, first.start), Number.POSITIVE_INFINITY) - 1;
    this.#offset = first.start;
    const statement = { sql: this.#sql.slice(first.start, endOf(last)), line: this.#line };
    this.statements.push(input === undefined ? statement : { ...statement, input });
  }
}

export function unsplittable(text: SqlText, token: Token, fault: string, nextStep: string): SignalboxError {
  const { sql, file, firstLine = 1 } = text;
  return new SignalboxError({
    code: "invalid_sql",
    kind: "failed",
    message: `${file}:${firstLine + lineAt(sql, token.start) - 1}: ${fault}`,
    excerpt: excerptAt(sql, token.start, firstLine),
    nextStep,
  });
}

export function neverClosed(text: SqlText, token: Token): SignalboxError {
  return unsplittable(text, token, `this ${token.text} is never closed.`, "Correct the file, and try again.");
}

export function tooDeep(text: SqlText, token: Token): SignalboxError {
  return unsplittable(
    text,
    token,
    `this is nested more than ${LIMITS.sqlNesting} deep.`,
    "Write it in parts.",
  );
}
