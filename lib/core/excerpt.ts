const WIDTH = 120;

/** What word processors and web pages put into pasted text, and an excerpt cannot show. */
const LOOKALIKES: readonly (readonly [RegExp, string])[] = [
  [/[\u00a0\u202f]/, "a no-break space"],
  [/[\u200b\u2060\ufeff]/, "a character with no width"],
  [/[\u2018\u2019\u201c\u201d]/, "a curly quote"],
];

/** The line, counted from one, on which `offset` falls. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

/** The lines that lead up to `offset`, numbered from `firstLine`, with a caret under it. */
export function excerptAt(text: string, offset: number, firstLine = 1): string {
  const lines = text.replaceAll("\t", " ").split("\n");
  const index = lineAt(text, offset) - 1;
  const column = offset - (text.slice(0, offset).lastIndexOf("\n") + 1);
  const from = column < WIDTH ? 0 : column - WIDTH / 2;
  const gutter = String(firstLine + index).length;

  const start = Math.max(0, index - 2);
  const shown = lines.slice(start, index + 1).map((line, position) => {
    const number = String(firstLine + start + position).padStart(gutter);
    return `${number} | ${line.slice(from, from + WIDTH)}`;
  });
  const caret = `${" ".repeat(gutter)} | ${" ".repeat(column - from)}^`;
  return [...shown, caret + noteOnLookalike(shown.at(-1) ?? "")].join("\n");
}

/** For a message that gives a line's number and must not quote it. */
export function noteOnLine(text: string, line: number): string {
  return noteOnLookalike(text.split("\n", line).at(-1) ?? "");
}

function noteOnLookalike(line: string): string {
  const found = LOOKALIKES.find(([pattern]) => pattern.test(line));
  return found ? ` (this line holds ${found[1]})` : "";
}

/** The start of a long statement. */
export function openingOf(sql: string): string {
  const lines = sql.split("\n");
  const shown = lines.slice(0, 4).map((line) => (line.length > WIDTH ? `${line.slice(0, WIDTH)}…` : line));
  return [...shown, ...(lines.length > 4 ? ["…"] : [])].join("\n");
}

/** The lines that lead up to `line`, with a caret under its first word. */
export function excerptOfLine(text: string, line: number): string {
  const lines = text.split("\n").slice(0, line);
  const last = lines.at(-1) ?? "";
  return excerptAt(text, lines.join("\n").length - last.trimStart().length);
}
