import { Lexer, Parser } from "yaml";
import { usageError } from "@/lib/core/errors";
import { lineAt } from "@/lib/core/excerpt";
import { LIMITS } from "@/lib/core/limits";

/** Before a document is built from the text, which is done by recursion. */
export function requireShallowYaml(text: string, shownAs: string): void {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    Array.from(parser.next(lexeme));
    if (parser.stack.length <= LIMITS.yamlNesting) continue;
    throw usageError(
      "config_invalid",
      `${shownAs}:${lineAt(text, parser.offset)}: this is nested more than ${LIMITS.yamlNesting} deep.`,
    );
  }
}
