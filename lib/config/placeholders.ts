import { messageOf } from "@/lib/core/errors";
import type { Placeholder } from "./project";
import type { Expand } from "./variables";

const SECRET_WORD = /pass(?!age|enger)|pwd|secret|token|credential|(?:api|access|private|encryption).?key/i;

/** A value that is secret, or whose variable is not set, stops only the migrations that use it. */
export function resolvePlaceholders(
  written: Readonly<Record<string, string>>,
  fill: Expand,
): Record<string, Placeholder> | undefined {
  const entries = Object.entries(written).map(([name, text]) => [name, resolveOne(name, text, fill)]);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function resolveOne(name: string, text: string, fill: Expand): Placeholder {
  const variables = text.match(/\$\{\w+/g) ?? [];
  if ([name, ...variables].some((each) => SECRET_WORD.test(each)))
    return { withheld: "it looks like a secret, and would be written into plans and bundles" };
  try {
    return { value: fill(text) };
  } catch (error) {
    return { withheld: messageOf(error).replace(/\.$/, "") };
  }
}
