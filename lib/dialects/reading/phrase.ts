import { unquote } from "@/lib/core/unquote";
import { type LexerRules, syntaxOf, type Token, tokenize, withoutVersionMarks } from "../lexer";

/** A name as a statement writes it, unquoted. */
export interface SqlName {
  readonly qualifier?: string;
  readonly bare: string;
}

/** The tokens of a statement or of a part of one, to be asked about without parsing all of it. */
export class Phrase {
  readonly tokens: readonly Token[];
  /** For each token, the word in capitals or the symbol. Empty for a literal or a quoted name. */
  readonly words: readonly string[];

  constructor(tokens: readonly Token[]) {
    this.tokens = tokens;
    this.words = tokens.map(syntaxOf);
  }

  /** What follows these opening words, or undefined if the phrase starts otherwise. */
  after(opening: string): Phrase | undefined {
    const wanted = opening.split(" ");
    return wanted.every((word, index) => this.words[index] === word) ? this.from(wanted.length) : undefined;
  }

  /** The phrase without whichever of these optional openings it has. */
  without(...openings: string[]): Phrase {
    return openings.reduce<Phrase>((phrase, opening) => phrase.after(opening) ?? phrase, this);
  }

  /** Whether these words stand anywhere in it, one after the other. */
  has(sequence: string): boolean {
    return this.indexOf(sequence) >= 0;
  }

  /** What follows the first place where these words stand. */
  past(sequence: string): Phrase | undefined {
    const at = this.indexOf(sequence);
    return at < 0 ? undefined : this.from(at + sequence.split(" ").length);
  }

  indexOf(sequence: string): number {
    const wanted = sequence.split(" ");
    return this.words.findIndex((_, at) => wanted.every((word, index) => this.words[at + index] === word));
  }

  /** What is inside its first parentheses, and what follows them. */
  parentheses(): { inside: Phrase; rest: Phrase } | undefined {
    const start = this.words.indexOf("(");
    let depth = 0;
    for (let at = start; start >= 0 && at < this.words.length; at++) {
      if (this.words[at] === "(") depth++;
      if (this.words[at] === ")" && --depth === 0) {
        return { inside: new Phrase(this.tokens.slice(start + 1, at)), rest: this.from(at + 1) };
      }
    }
    return undefined;
  }

  from(index: number): Phrase {
    return new Phrase(this.tokens.slice(index));
  }

  upTo(index: number): Phrase {
    return new Phrase(this.tokens.slice(0, index));
  }

  nameAt(index = 0): SqlName | undefined {
    const parts = this.#partsAt(index);
    const bare = parts.at(-1);
    return bare === undefined ? undefined : { qualifier: parts.at(-2), bare };
  }

  /** What the literal there says. */
  textAt(index: number): string | undefined {
    const token = this.tokens[index];
    return token && isLiteral(token) ? contentOf(token.text) : undefined;
  }

  afterName(): Phrase {
    return this.from(Math.max(1, 2 * this.#partsAt(0).length - 1));
  }

  /** Cut at the commas that are outside parentheses. */
  items(): Phrase[] {
    const items: Token[][] = [[]];
    let depth = 0;
    for (const token of this.tokens) {
      if (syntaxOf(token) === "(") depth++;
      if (syntaxOf(token) === ")") depth--;
      if (depth === 0 && syntaxOf(token) === ",") items.push([]);
      else items.at(-1)?.push(token);
    }
    return items.map((tokens) => new Phrase(tokens));
  }

  #partsAt(index: number): string[] {
    const token = this.tokens[index];
    if (token?.kind !== "word" && token?.kind !== "quoted-name") return [];
    const part = token.kind === "word" ? token.text : contentOf(token.text);
    return this.words[index + 1] === "." ? [part, ...this.#partsAt(index + 2)] : [part];
  }
}

function contentOf(text: string): string {
  // A literal may have a prefix, as in E'…'.
  const opening = text.search(/['"`$]/);
  if (text.charAt(opening) !== "$") return unquote(text.slice(opening));
  const tagLength = text.indexOf("$", 1) + 1;
  return text.slice(tagLength, -tagLength);
}

const ACTS = new Set([
  "ALTER",
  "CREATE",
  "DELETE",
  "DROP",
  "INSERT",
  "MERGE",
  "RENAME",
  "TRUNCATE",
  "UPDATE",
]);
const BEFORE_AN_ACT = new Set(["BEGIN", "ATOMIC", "THEN", "ELSE", "LOOP", "DO"]);

/** What a statement does when it runs: itself, or the statements in its anonymous block or dynamic SQL. */
export function phrasesOf(sql: string, rules: LexerRules): Phrase[] {
  const tokens = withoutVersionMarks(tokenize(sql, rules));
  const phrase = new Phrase(tokens);
  if (phrase.after("SET STATEMENT")) return [phrase.past("FOR") ?? phrase];
  if (phrase.after("BEGIN NOT ATOMIC")) return withinBlock(tokens, rules);
  if (phrase.after("PREPARE") || phrase.after("EXECUTE")) return withinText(tokens, rules);
  if (!phrase.after("DO")) return [phrase];
  const body = tokens.find(isLiteral);
  return body ? withinBlock(tokenize(contentOf(body.text), rules), rules) : [phrase];
}

/** The statements in the body of a function or a procedure, from the CREATE that makes it. */
export function bodyOf(definition: Phrase, rules: LexerRules): Phrase[] {
  const rest = definition.parentheses()?.rest ?? definition;
  const quoted = rest.past("AS")?.tokens[0];
  if (quoted && isLiteral(quoted)) return withinBlock(tokenize(contentOf(quoted.text), rules), rules);
  return withinBlock(
    rest.tokens.slice(
      Math.max(
        0,
        rest.words.findIndex((word) => ACTS.has(word)),
      ),
    ),
    rules,
  );
}

function withinBlock(tokens: readonly Token[], rules: LexerRules): Phrase[] {
  const pieces: Token[][] = [[]];
  for (const token of tokens) {
    if (syntaxOf(token) === ";") pieces.push([]);
    else pieces.at(-1)?.push(token);
  }
  return pieces.flatMap((piece) => {
    const words = piece.map(syntaxOf);
    const startsHere = (index: number) => index === 0 || BEFORE_AN_ACT.has(words[index - 1] ?? "");
    const start = words.findIndex((word, index) => (ACTS.has(word) || word === "WITH") && startsHere(index));
    if (start >= 0) return [new Phrase(piece.slice(start))];
    const dynamic = words.indexOf("EXECUTE");
    return dynamic >= 0 ? withinText(piece.slice(dynamic), rules) : [new Phrase(piece)];
  });
}

function withinText(tokens: readonly Token[], rules: LexerRules): Phrase[] {
  const text = tokens.find(isLiteral);
  return text ? withinBlock(tokenize(contentOf(text.text), rules), rules) : [new Phrase(tokens)];
}

function isLiteral({ kind }: Token): boolean {
  return kind === "text" || kind === "body";
}
