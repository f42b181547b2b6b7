import picocolors from "picocolors";

const { red, green, yellow, cyan } = picocolors.createColors(true);

/** The words that open a line, and say what kind it is. */
const MARKS: readonly (readonly [RegExp, (text: string) => string])[] = [
  [/^(?:[a-z]+(?:_[a-z]+)+:|Danger:|Hazard:|(?:failed|missing|edited)(?= {2}))/gm, red],
  [/^(?:Note:|Not compared:|(?:pending|out-of-order|cannot-run)(?= {2}))/gm, yellow],
  [/^applied(?= {2})/gm, green],
  [/^(?: {4})?- .*/gm, red],
  [/^(?: {4})?\+ .*/gm, green],
  [/^~ .*/gm, cyan],
];

/**
 * Colour is added last, to finished text, so that the escapes in a user's names can all be removed before.
 * Node decides whether a terminal wants any, by NO_COLOR and TERM.
 */
export function colouredFor(stream: NodeJS.WriteStream, text: string): string {
  if (!stream.isTTY || !stream.hasColors()) return text;
  return MARKS.reduce((painted, [mark, paint]) => painted.replace(mark, (words) => paint(words)), text);
}
