export function quoteName(name: string): string {
  return `\`${name.replaceAll("`", "``")}\``;
}

/** A literal that means the same with or without NO_BACKSLASH_ESCAPES. */
export function quoteText(text: string): string {
  // The command-line client rejects NUL, drops a carriage return, and on Windows stops at Ctrl-Z.
  const needsEscapes = ["\\", "\0", "\r", "\x1a"].some((character) => text.includes(character));
  if (needsEscapes) return `_utf8mb4 X'${Buffer.from(text).toString("hex")}'`;
  return `'${text.replaceAll("'", "''")}'`;
}

/**
 * A literal for the places in DDL that take no hexadecimal form, such as a comment.
 * The session must not have NO_BACKSLASH_ESCAPES.
 */
export function quoteEscaped(text: string): string {
  const escaped = text.replaceAll("\\", "\\\\").replaceAll("\0", "\\0").replaceAll("\r", "\\r");
  return `'${escaped.replaceAll("'", "''")}'`;
}
