import { countOf } from "@/lib/core/words";
import type { Hazard } from "@/lib/hazards/hazard";
import type { Statement, Step } from "@/lib/sources/step";

/** As much of a migration as its card shows. */
export interface StepExcerpt {
  readonly source?: string;
  /** By their positions in the migration. */
  readonly statements: readonly (readonly [position: number, statement: Statement])[];
  /** Says what was left out, if anything was. */
  readonly omission?: string;
}

const STATEMENTS_AT_FIRST = 100;
const CHARACTERS_AT_FIRST = 20_000;

export function isLong({ statements }: Step, source = ""): boolean {
  const texts = [source, ...statements.map(({ sql }) => sql)];
  return statements.length > STATEMENTS_AT_FIRST || texts.some(({ length }) => length > CHARACTERS_AT_FIRST);
}

export function wholeOf(step: Step, source: string | undefined): StepExcerpt {
  return { source, statements: [...step.statements.entries()] };
}

/** Of a long migration: the statements that a search finds, or else its start and its hazards. */
export function excerptOf(
  step: Step,
  source: string | undefined,
  { hazards, search }: { hazards: readonly Hazard[]; search: string },
): StepExcerpt {
  const whole = wholeOf(step, source);
  if (!isLong(step, source)) return whole;

  const wanted = search.trim().toLowerCase();
  const found = wanted ? whole.statements.filter(([, { sql }]) => sql.toLowerCase().includes(wanted)) : [];
  if (found.length > 0) {
    const shown = found.slice(0, STATEMENTS_AT_FIRST);
    const matches = countOf(found.length, "statement matches", "statements match");
    const which = shown.length < found.length ? `the first ${shown.length} are` : "what matches is";
    return { statements: shortened(shown), omission: `${matches}. Only ${which} shown.` };
  }

  const hazardous = new Set(hazards.map(({ statement }) => statement));
  const start = whole.statements.filter(([at]) => at < STATEMENTS_AT_FIRST || hazardous.has(at));
  return {
    source: source && startOf(source),
    statements: shortened(start),
    omission: "This migration is long. Only its start and its hazards are shown.",
  };
}

function shortened(statements: StepExcerpt["statements"]): StepExcerpt["statements"] {
  return statements.map(([position, statement]) => [position, { ...statement, sql: startOf(statement.sql) }]);
}

function startOf(text: string): string {
  return text.length > CHARACTERS_AT_FIRST ? `${text.slice(0, CHARACTERS_AT_FIRST)} …` : text;
}
