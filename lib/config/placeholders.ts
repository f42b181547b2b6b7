import { messageOf } from "@/lib/core/errors";
import type { Placeholder } from "./project";
import type { Expand } from "./variables";

const SECRET_WORD = /pass(?:word|wd|phrase)|secret|token|credential|(?:^|_)(?:pass|pwd?|dsn)(?:_|$)/;
/** A key may as well be a column's, so it counts only for a value that is kept out of the file. */
const KEY_WORD = /key(?:_|$)/;
const HOLDS_PASSWORD = /:\/\/[^/@\s]*:[^@\s]+@|\bpassword\s*=/i;

/** A value that is secret, or whose variable is not set, stops only the migrations that use it. */
export function resolvePlaceholders(
  written: Readonly<Record<string, string>>,
  fill: Expand,
): Record<string, Placeholder> | undefined {
  const entries = Object.entries(written).map(([name, text]) => [name, resolveOne(name, text, fill)]);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function resolveOne(name: string, text: string, fill: Expand): Placeholder {
  try {
    const value = fill(text);
    if (!looksSecret(name, text) && !HOLDS_PASSWORD.test(value)) return { value };
    return {
      withheld: "it looks like a secret, and would be written into plans and bundles",
      reveal: () => value,
    };
  } catch (error) {
    return { withheld: messageOf(error).replace(/\.$/, "") };
  }
}

function looksSecret(name: string, text: string): boolean {
  // In a name that `init` has made, the part before PLACEHOLDER is the database's.
  const variables = [...text.matchAll(/\$\{(?:\w*_PLACEHOLDER_)?(\w+)/g)].map(
    ([, variable = ""]) => variable,
  );
  const names = [name, ...variables];
  return names.some((each) => isSecretName(each) || (variables.length > 0 && KEY_WORD.test(inWords(each))));
}

export function isSecretName(name: string): boolean {
  return SECRET_WORD.test(inWords(name));
}

function inWords(name: string): string {
  return name.replace(/([a-z])([A-Z])|[.-]/g, "$1_$2").toLowerCase();
}
