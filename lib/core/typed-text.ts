import { usageError } from "./errors";
import { oneLine } from "./words";

/** A name that someone typed, on one line. `what` starts a sentence: `A token's name`. */
export function typedLine(what: string, typed: string, longest = 100): string {
  return typedText(what, oneLine(typed), longest);
}

/** Text that someone typed, in a form that the store keeps unchanged. */
export function typedText(what: string, typed: string, longest = 10_000): string {
  const text = storable(typed).trim();
  if (text !== "" && text.length <= longest) return text;
  throw usageError("bad_text", `${what} must have 1 to ${longest.toLocaleString("en")} characters.`);
}

/** PostgreSQL's text holds neither NUL nor half a surrogate pair. */
export function storable(text: string): string {
  return text.replace(/\p{Surrogate}/gu, "\uFFFD").replaceAll("\0", "");
}
