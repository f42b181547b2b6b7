import type { LexerRules } from "@/lib/dialects/lexer";
import { bodyOf, type Phrase, phrasesOf } from "@/lib/dialects/reading/phrase";
import { functionsCalled } from "@/lib/dialects/reading/table-mentions";
import type { SchemaObject } from "@/lib/schema/snapshot";

/** A statement that only names a routine, as these do, does not run it. */
const ONLY_NAMING = ["CREATE", "ALTER", "DROP", "COMMENT", "GRANT", "REVOKE"];

/** The database's own functions and procedures, and those that a script makes, by their bare names. */
export class Routines {
  readonly #rules: LexerRules;
  readonly #definitions = new Map<string, string[]>();

  constructor(rules: LexerRules, objects: readonly SchemaObject[] = []) {
    this.#rules = rules;
    for (const { kind, bareName, definition } of objects) {
      if (kind === "function" || kind === "procedure") this.#add(bareName.replace(/\(.*/s, ""), definition);
    }
  }

  follow(phrase: Phrase, sql: string): void {
    const opening = phrase.words.slice(0, phrase.words.indexOf("("));
    const kind =
      phrase.after("CREATE") && opening.find((word) => word === "FUNCTION" || word === "PROCEDURE");
    const name = kind && phrase.past(kind)?.without("IF NOT EXISTS").nameAt();
    if (name) this.#definitions.set(name.bare.toLowerCase(), [sql]);
  }

  /** The statements of all that this calls, and of what those call in turn. */
  runBy(phrase: Phrase): Phrase[] {
    const [found, seen] = [[phrase], new Set<string>()];
    for (const caller of found) {
      for (const name of calledBy(caller).filter((each) => !seen.has(each))) {
        seen.add(name);
        const definitions = (this.#definitions.get(name) ?? []).flatMap((sql) => phrasesOf(sql, this.#rules));
        found.push(...definitions.flatMap((definition) => bodyOf(definition, this.#rules)));
      }
    }
    return found.slice(1);
  }

  #add(name: string, definition: string): void {
    const key = name.toLowerCase();
    this.#definitions.set(key, [...(this.#definitions.get(key) ?? []), definition]);
  }
}

function calledBy(phrase: Phrase): string[] {
  if (ONLY_NAMING.includes(phrase.words[0] ?? "")) return [];
  const procedure = phrase.past("CALL")?.nameAt()?.bare.toLowerCase();
  return [...functionsCalled(phrase), ...(procedure ? [procedure] : [])];
}
