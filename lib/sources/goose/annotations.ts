import { listOf } from "@/lib/core/words";
import type { Direction, MigrationFile } from "../migration";
import type { Passage } from "../scripts/body";
import { badMarker, firstCodeIn, type Section, sectionsOf } from "../scripts/sections";

export const ANNOTATION = /^--[ \t]*\+goose\b(.*)$/m;

const KNOWN = ["Up", "Down", "StatementBegin", "StatementEnd", "NO TRANSACTION", "ENVSUB ON", "ENVSUB OFF"];
const EXPECTED = "goose expects `-- +goose Up` first, and then perhaps `-- +goose Down`.";

export interface Part extends Passage {
  readonly direction: Direction;
  /** Variables are filled into it. */
  readonly hasVariables: boolean;
}

export interface Annotated {
  readonly parts: readonly Part[];
  readonly wantsTransaction: boolean;
}

interface State {
  readonly direction?: Direction;
  /** The line of a StatementBegin that has not ended. */
  readonly openedAt?: number;
  readonly hasVariables: boolean;
}

export function readAnnotations(file: MigrationFile): Annotated {
  const sections = sectionsOf(file.text, new RegExp(ANNOTATION, "gm"));
  if (!sections.some((section) => wordsOf(section) === "up"))
    throw badMarker(file, undefined, "there is no `-- +goose Up`.", EXPECTED);
  const parts: Part[] = [];
  let state: State = { hasVariables: false };
  for (const [index, section] of sections.entries()) {
    if (index > 0) state = stateAfter(file, section, state);
    const stray = !state.direction && firstCodeIn(section);
    if (stray) throw badMarker(file, stray, "this comes before `-- +goose Up`.", EXPECTED);
    if (state.direction)
      parts.push({ ...section, direction: state.direction, hasVariables: state.hasVariables });
  }
  if (state.openedAt) throw neverEnded(file, state.openedAt);
  return { parts, wantsTransaction: !sections.some((section) => wordsOf(section) === "no transaction") };
}

function wordsOf({ marker }: Section): string {
  return marker.trim().toLowerCase();
}

function stateAfter(file: MigrationFile, section: Section, state: State): State {
  const { direction, openedAt } = state;
  const outOfTurn = () => badMarker(file, section.firstLine, "this annotation is out of turn.", EXPECTED);
  const words = wordsOf(section);
  if (openedAt && ["up", "down", "statementbegin"].includes(words)) throw neverEnded(file, openedAt);
  switch (words) {
    case "up":
    case "down":
      if (direction !== (words === "up" ? undefined : "up")) throw outOfTurn();
      return { ...state, direction: words };
    case "statementbegin":
      if (!direction) throw outOfTurn();
      return { ...state, openedAt: section.firstLine };
    case "statementend":
      if (!openedAt)
        throw badMarker(file, section.firstLine, "no StatementBegin comes before this.", "Add one.");
      return { ...state, openedAt: undefined };
    case "envsub on":
    case "envsub off":
      return { ...state, hasVariables: words === "envsub on" };
    case "no transaction":
      return state;
    default:
      throw badMarker(
        file,
        section.firstLine,
        "goose has no such annotation.",
        `It has ${listOf(KNOWN, KNOWN.length)}.`,
      );
  }
}

function neverEnded(file: MigrationFile, line: number): Error {
  return badMarker(file, line, "this StatementBegin is never ended.", "Add `-- +goose StatementEnd`.");
}
