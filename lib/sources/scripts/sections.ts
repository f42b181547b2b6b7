import { failure } from "@/lib/core/errors";
import type { MigrationFile } from "../migration";
import type { Passage } from "./body";

/** What follows one of a tool's markers, up to the next. */
export interface Section extends Passage {
  /** The pattern's first group. Empty for the text before any marker. */
  readonly marker: string;
}

/** `pattern` is global. A section starts on its marker's line. */
export function sectionsOf(text: string, pattern: RegExp): Section[] {
  const sections: Section[] = [];
  let [marker, start, firstLine] = ["", 0, 1];
  for (const match of text.matchAll(pattern)) {
    const passage = text.slice(start, match.index);
    sections.push({ marker, text: passage, firstLine });
    firstLine += passage.split("\n").length - 1;
    [marker, start] = [match[1] ?? "", match.index + match[0].length];
  }
  return [...sections, { marker, text: text.slice(start), firstLine }];
}

/** Empties the lines from each marker that says "down" to the next that says "up". */
export function withoutDowns(text: string, pattern: RegExp): string {
  let isDown = false;
  const lines = text.split("\n").map((line) => {
    const direction = /^\s*(up|down)\b/i.exec(pattern.exec(line)?.[1] ?? "")?.[1];
    if (direction) isDown = direction.toLowerCase() === "down";
    return isDown ? "" : line;
  });
  return lines.join("\n");
}

/** The line of the first thing in it that is no `--` comment. */
export function firstCodeIn({ text, firstLine }: Passage): number | undefined {
  const index = text.split("\n").findIndex((line) => !/^\s*(?:--|$)/.test(line));
  return index < 0 ? undefined : firstLine + index;
}

export function badMarker(
  file: MigrationFile,
  line: number | undefined,
  fault: string,
  nextStep: string,
): Error {
  return failure("bad_marker", `${file.shownAs}${line ? `:${line}` : ""}: ${fault}`, nextStep);
}
