import type { Dialect } from "@/lib/dialects/dialect";
import type { Finding } from "@/lib/dialects/hazards/rule";
import { hazardRules } from "@/lib/dialects/hazards/rules";
import type { Lineage } from "@/lib/dialects/reading/lineage";
import { type Phrase, phrasesOf } from "@/lib/dialects/reading/phrase";
import type { Step } from "@/lib/sources/step";
import type { Hazard } from "./plan";

/** Moves `lineage` on through the steps, so that a table made in the same plan raises nothing. */
export function findHazards(dialect: Dialect, steps: readonly Step[], lineage: Lineage): Hazard[] {
  const hazards: Hazard[] = [];
  for (const { version, statements } of steps) {
    for (const [statement, { sql, line, role }] of statements.entries()) {
      for (const phrase of role === "history" ? [] : phrasesOf(sql, dialect.lexerRules)) {
        hazards.push(
          ...hazardsIn(phrase, lineage).map((hazard) => ({ ...hazard, version, statement, line })),
        );
        lineage.follow(phrase);
      }
    }
  }
  return hazards;
}

function hazardsIn(phrase: Phrase, lineage: Lineage): Omit<Hazard, "version" | "statement">[] {
  return hazardRules.flatMap(({ name: rule, severity, advice, find }) =>
    find(phrase)
      .filter((finding) => touchesOldRows(finding, lineage))
      .map((finding) => {
        const table = nameOf(finding, lineage);
        return { rule, severity, table, consequence: finding.describe(table ?? "a table"), advice };
      }),
  );
}

/** A table that is named only at run time, or that lies outside the snapshot, may hold anything. */
function touchesOldRows({ table }: Finding, lineage: Lineage): boolean {
  if (!table) return true;
  return lineage.knows(table) ? lineage.originsOf(table).length > 0 : table.qualifier !== undefined;
}

function nameOf({ table }: Finding, lineage: Lineage): string | undefined {
  if (!table) return undefined;
  if (table.qualifier) return `${table.qualifier}.${table.bare}`;
  const isItself = ({ name }: { name: string }) =>
    name.toLowerCase().endsWith(`.${table.bare.toLowerCase()}`);
  const [only, another] = lineage.originsOf(table).filter(isItself);
  return only && !another ? only.name : table.bare;
}
