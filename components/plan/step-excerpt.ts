import { type Page, pageOf } from "@/lib/core/page";
import { countOf } from "@/lib/core/words";
import type { Hazard } from "@/lib/hazards/hazard";
import type { Statement, Step } from "@/lib/sources/step";

type Placed = readonly [position: number, statement: Statement];

/** As much of a migration as its card shows. A migration can be far larger than a browser can take. */
export interface StepExcerpt {
  readonly source?: { readonly text: string; readonly firstLine: number };
  readonly statements: readonly Placed[];
  /** No text is shown beyond this many characters. */
  readonly longest: number;
  /** Says what was left out, if there is more to open. */
  readonly omission?: string;
  /** Which part this is of a migration that was opened. */
  readonly part?: Omit<Page<never>, "items">;
}

interface Room {
  readonly statements: number;
  readonly characters: number;
}

const AT_FIRST: Room = { statements: 100, characters: 20_000 };
const A_PART: Room = { statements: 250, characters: 200_000 };

/** Of the rows that a COPY is fed. */
export const LONGEST_INPUT = 2000;

export function isLong({ statements }: Step, source = ""): boolean {
  const characters = statements.reduce((sum, { sql }) => sum + sql.length, 0);
  return statements.length > AT_FIRST.statements || Math.max(characters, source.length) > AT_FIRST.characters;
}

/** All of a short migration. Of a long one, the statements that a search finds, or else its start and its hazards. */
export function excerptOf(
  step: Step,
  text: string | undefined,
  { hazards, search }: { hazards: readonly Hazard[]; search: string },
): StepExcerpt {
  const all = [...step.statements.entries()];
  const source = text === undefined ? undefined : { text, firstLine: 1 };
  const longest = AT_FIRST.characters;
  if (!isLong(step, text)) return { source, statements: all, longest };

  const wanted = search.trim().toLowerCase();
  const found = wanted ? all.filter(([, { sql }]) => sql.toLowerCase().includes(wanted)) : [];
  // The history's statement holds the migration's name, and who searches for that wants the migration.
  if (found.some(([, { role }]) => role === "migration")) {
    const statements = startOf(found, AT_FIRST);
    const matches = countOf(found.length, "statement matches", "statements match");
    const omission = `${matches}${statements.length < found.length ? ". Not all are shown" : ""}.`;
    return { statements, longest, omission };
  }

  const start = startOf(all, AT_FIRST);
  const hazardous = new Set(hazards.map(({ statement }) => statement));
  const later = all.slice(start.length).filter(([position]) => hazardous.has(position));
  const laterShown = startOf(later, AT_FIRST);
  const which = laterShown.length < later.length ? "first hazards" : "hazards";
  return {
    source,
    statements: [...start, ...laterShown],
    longest,
    omission: `This migration is long. Only its start and its ${which} are shown.`,
  };
}

/** One part of a migration that was opened, beside the lines of its file that the part comes from. */
export function partOf(step: Step, text: string | undefined, number: number): StepExcerpt {
  const parts = partsOf([...step.statements.entries()]);
  const { items, ...part } = pageOf(parts, number, 1);
  const [statements = []] = items;
  const firstLine = part.number === 1 ? 1 : (firstLineOf(statements) ?? 1);
  const nextLine = firstLineOf(parts[part.number] ?? []);
  const source = text === undefined ? undefined : linesOf(text, firstLine, nextLine);
  return { source, statements, longest: A_PART.characters, part };
}

/** As many as there is room for, and at least one. */
function startOf(statements: readonly Placed[], room: Room): Placed[] {
  let characters = 0;
  return statements.slice(0, room.statements).filter(([, { sql, input = "" }], index) => {
    characters += sql.length + Math.min(input.length, LONGEST_INPUT);
    return index === 0 || characters <= room.characters;
  });
}

function partsOf(statements: readonly Placed[]): Placed[][] {
  const parts: Placed[][] = [];
  for (let from = 0; from < statements.length; ) {
    const part = startOf(statements.slice(from, from + A_PART.statements), A_PART);
    parts.push(part);
    from += part.length;
  }
  return parts;
}

function firstLineOf(statements: readonly Placed[]): number | undefined {
  return statements.find(([, { line }]) => line !== undefined)?.[1].line;
}

function linesOf(text: string, firstLine: number, nextLine: number | undefined): StepExcerpt["source"] {
  // A short file is shown whole beside every part, since a loop in Ruby gives many statements from few lines.
  if (text.length <= AT_FIRST.characters) return { text, firstLine: 1 };
  const lastLine = nextLine === undefined ? undefined : Math.max(firstLine, nextLine - 1);
  const lines = text.split("\n", lastLine).slice(firstLine - 1);
  return { text: lines.join("\n"), firstLine };
}
