/** Patterns for SQL as the server prints it, which is far more regular than SQL as people write it. */

import { unquote } from "@/lib/core/unquote";

export const NAME = "`(?:[^`]|``)*`(?!`)";
export const TEXT = String.raw`'(?:[^'\\]|\\.|'')*'`;
export const QUOTED = `(?:${NAME}|${TEXT})`;

const EVERY_QUOTED = new RegExp(QUOTED, "gs");

export function unquoteName(name: string): string {
  return name.startsWith("`") ? unquote(name) : name;
}

/** The names in backticks, in order. */
export function namesIn(sql: string): string[] {
  return (sql.match(EVERY_QUOTED) ?? []).filter((quoted) => quoted.startsWith("`")).map(unquoteName);
}

/** The keywords and punctuation alone, so that a search cannot match inside a name or a literal. */
export function withoutQuoted(sql: string): string {
  return sql.replace(EVERY_QUOTED, "''");
}

/** Replaces what `pattern` matches outside names and literals. */
export function replaceUnquoted(sql: string, pattern: RegExp, replacement: string): string {
  const either = new RegExp(`(${QUOTED})|${pattern.source}`, "gs");
  return sql.replace(either, (_, quoted: string | undefined) => quoted ?? replacement);
}
