import { existsSync } from "node:fs";
import { join } from "node:path";
import { parse } from "dotenv";
import { usageError } from "@/lib/core/errors";
import { LIMITS } from "@/lib/core/limits";
import { readTextFile } from "@/lib/core/text-file";

export type Variables = Readonly<Record<string, string | undefined>>;

/** `expand`, with the project's variables. */
export type Expand = (text: string) => string;

export const REFERENCE = /\$\{([A-Za-z_]\w*)(?::-([^}]*))?\}/g;

/** As in a shell, a `#` starts a comment only after a space. dotenv would cut a password short at it. */
const HASH_IN_VALUE =
  /^([ \t]*(?:export[ \t]+)?[\w.-]+[ \t]*=[ \t]*)([^\s'"`#][^\s'#]*#[^\s']*)(?=[ \t]*$|[ \t]+#)/gm;

/** The environment, and under it the project's `.env`. */
export function readVariables(root: string): Variables {
  const file = join(root, ".env");
  const text = existsSync(file) ? readTextFile(file, ".env", LIMITS.settingsBytes) : "";
  const written = parse(text.replace(HASH_IN_VALUE, "$1'$2'"));
  const variables: Record<string, string | undefined> = { ...written, ...process.env };
  // From the top, so that each value can use those above it.
  for (const [name, value] of Object.entries(written)) {
    const isLiteral = name in process.env || text.includes(`'${value}'`);
    if (!isLiteral) variables[name] = expandKnown(value, variables);
  }
  return variables;
}

/** A value that only looks as if it had a variable, as a password may, stays as it is. */
function expandKnown(value: string, variables: Variables): string {
  try {
    return expand(value, variables);
  } catch {
    return value;
  }
}

export function isSet(name: string, fill: Expand): boolean {
  try {
    fill(`\${${name}}`);
    return true;
  } catch {
    return false;
  }
}

export function hasVariables(text: string): boolean {
  return text.search(REFERENCE) >= 0;
}

/** Fills in `${NAME}` and `${NAME:-default}`. As in a shell, the default also replaces an empty value. */
export function expand(text: string, variables: Variables): string {
  return text.replace(REFERENCE, (reference, name: string, fallback: string | undefined, offset: number) => {
    const set = Object.hasOwn(variables, name) ? variables[name] : undefined;
    const value = set || (fallback ?? set);
    if (value === undefined) throw usageError("unset_variable", `the variable ${name} is not set.`);
    const isPassword =
      /^\w+:\/\/[^/@]*:$/.test(text.slice(0, offset)) && text[offset + reference.length] === "@";
    return isPassword ? escapePassword(value) : value;
  });
}

/** A password may hold any character. One that is percent-encoded already stays as it is. */
function escapePassword(password: string): string {
  return password.replace(/%(?![0-9a-f]{2})|[^%]+/gi, encodeURIComponent);
}
