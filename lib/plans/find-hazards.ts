import type { Dialect } from "@/lib/dialects/dialect";
import type { Finding } from "@/lib/dialects/hazards/rule";
import { hazardRules, RUN_AS_CODE } from "@/lib/dialects/hazards/rules";
import type { Lineage } from "@/lib/dialects/reading/lineage";
import { type Phrase, phrasesOf } from "@/lib/dialects/reading/phrase";
import type { Statement, Step } from "@/lib/sources/step";
import type { Hazard } from "./plan";

type Found = Omit<Hazard, "version" | "statement">;

/** Moves `lineage` on through the steps, so that a table made in the same plan raises nothing. */
export function findHazards(dialect: Dialect, steps: readonly Step[], lineage: Lineage): Hazard[] {
  const hazards: Hazard[] = [];
  for (const { version, statements, code, file } of steps) {
    if (code) hazards.push(runningAsCode(version, file, code.reads));
    for (const [position, statement] of statements.entries()) {
      const found = statement.role === "history" ? [] : hazardsOf(dialect, statement, lineage);
      hazards.push(
        ...found.map((hazard) => ({ ...hazard, version, statement: position, line: statement.line })),
      );
    }
    if (code) lineage.fillAll();
  }
  return hazards;
}

/** Of the step as a whole, and so of no statement. Seeds that meet no existing rows can harm none. */
function runningAsCode(version: string, file: string, reads: readonly string[]): Hazard {
  return {
    rule: RUN_AS_CODE,
    severity: version || reads.length > 0 ? "danger" : "warning",
    version,
    statement: -1,
    consequence: `Runs ${file} on the target, where it may send any SQL`,
    advice:
      "Review the file, and whatever it loads: the approval covers only this one. The run records what it sends.",
  };
}

function hazardsOf(dialect: Dialect, { sql, destroys }: Statement, lineage: Lineage): Found[] {
  const found: Found[] = [];
  for (const phrase of phrasesOf(sql, dialect.lexerRules)) {
    found.push(...hazardsIn(phrase, lineage));
    lineage.follow(phrase);
  }
  if (!destroys || found.some(({ severity }) => severity === "danger")) return found;
  const advice = "Leave this change out, or keep a copy of the data first.";
  return [
    ...found,
    { rule: "destroy-data", severity: "danger", consequence: `Destroys ${destroys}`, advice },
  ];
}

function hazardsIn(phrase: Phrase, lineage: Lineage): Found[] {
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
