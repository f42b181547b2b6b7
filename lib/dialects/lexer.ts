export type TokenKind =
  | "word"
  | "quoted-name"
  | "text"
  /** A dollar-quoted string, which usually holds code. */
  | "body"
  | "number"
  | "parameter"
  | "symbol"
  | "comment"
  | "space"
  /** The opening of a string, name or comment that is never closed. */
  | "unclosed";

export interface Token {
  readonly kind: TokenKind;
  readonly text: string;
  readonly start: number;
}

/** Gives where its token ends if one starts at `start`. A pattern must be sticky. */
export type Matcher = RegExp | ((sql: string, start: number) => number | undefined);

/** Tried in order. A character that none matches is a symbol. */
export type LexerRules = readonly (readonly [TokenKind, Matcher])[];

export function tokenAt(sql: string, start: number, rules: LexerRules): Token {
  for (const [kind, matcher] of rules) {
    const end = match(matcher, sql, start);
    if (end !== undefined) return { kind, text: sql.slice(start, end), start };
  }
  return { kind: "symbol", text: sql.charAt(start), start };
}

function match(matcher: Matcher, sql: string, start: number): number | undefined {
  if (typeof matcher === "function") return matcher(sql, start);
  matcher.lastIndex = start;
  return matcher.test(sql) ? matcher.lastIndex : undefined;
}

/** The tokens that the server acts on: no spaces and no comments. */
export function tokenize(sql: string, rules: LexerRules, limit = Number.POSITIVE_INFINITY): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < sql.length && tokens.length < limit; ) {
    const token = tokenAt(sql, at, rules);
    if (isCode(token)) tokens.push(token);
    at = endOf(token);
  }
  return tokens;
}

/** A loop rather than a pattern, which would run out of stack on a literal of many megabytes. */
export function quoted(opening: RegExp, { backslashes }: { backslashes: boolean }): Matcher {
  return (sql, start) => {
    const first = match(opening, sql, start);
    if (first === undefined) return undefined;
    const quote = sql[first - 1];
    for (let at = first; at < sql.length; at++) {
      if (backslashes && sql[at] === "\\") at++;
      else if (sql[at] === quote && sql[at + 1] === quote) at++;
      else if (sql[at] === quote) return at + 1;
    }
    return undefined;
  };
}

export function isCode({ kind }: Token): boolean {
  return kind !== "space" && kind !== "comment";
}

/** What stands in one of MySQL's comments with a version number is run like anything else. */
export function withoutVersionMarks(tokens: readonly Token[]): Token[] {
  return tokens.filter(({ kind, text }) => kind !== "symbol" || text.length === 1);
}

export function endOf({ start, text }: Token): number {
  return start + text.length;
}

/** A word in capitals, or a symbol. Empty for a name in quotes or a literal, which is never syntax. */
export function syntaxOf(token: Token | undefined): string {
  return token?.kind === "word" || token?.kind === "symbol" ? token.text.toUpperCase() : "";
}

/** A statement's first few words, in capitals, which tell what kind it is. */
export function leadingWords(sql: string, rules: LexerRules): string {
  return tokenize(sql, rules, 4).map(syntaxOf).join(" ");
}
