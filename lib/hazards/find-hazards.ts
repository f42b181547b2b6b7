import type { Dialect } from "@/lib/dialects/dialect";
import type { Finding, HazardRule, Surroundings } from "@/lib/dialects/hazards/rule";
import type { Lineage } from "@/lib/dialects/reading/lineage";
import { type Phrase, phrasesOf } from "@/lib/dialects/reading/phrase";
import { opensOrEnds, transactionControl } from "@/lib/dialects/reading/transaction-control";
import { DESTROY_DATA, RUN_AS_CODE } from "@/lib/dialects/rule-names";
import type { ServerVersion } from "@/lib/schema/snapshot";
import type { Statement, Step } from "@/lib/sources/step";
import type { Hazard } from "./hazard";
import type { Routines } from "./routines";

export interface Search {
  readonly dialect: Dialect;
  /** It is moved on through the steps, so that a table made in the same plan raises nothing. */
  readonly lineage: Lineage;
  readonly routines?: Routines;
  /** The matters of taste that are turned on. */
  readonly enabled?: readonly string[];
  readonly server?: ServerVersion;
  /** There is no database to ask, so any table that the steps do not make counts as old. */
  readonly isTextOnly?: boolean;
}

/** A hazard before its table has been weighed. */
export interface Sighting extends Omit<Hazard, "consequence"> {
  describe(table: string): string;
}

type Found = Omit<Sighting, "version" | "statement">;

export function findHazards(search: Search, steps: readonly Step[]): Sighting[] {
  const { dialect, enabled = [] } = search;
  const rules = dialect.hazardRules.filter(({ harm, name }) => harm !== "taste" || enabled.includes(name));
  return steps.flatMap((step) => {
    const found = inStep(search, rules, step);
    if (step.code) search.lineage.fillAll();
    return step.code ? [runningAsCode(step), ...found] : found;
  });
}

function inStep(
  search: Search,
  rules: readonly HazardRule[],
  { version, statements, transaction }: Step,
): Sighting[] {
  const { dialect, server, isTextOnly } = search;
  const earlier: Phrase[] = [];
  const sightings: Sighting[] = [];
  // A file on its own does not say whether a tool wraps it. Only a rule about locks assumes that one does.
  let [inTransaction, sharing] = [transaction && !isTextOnly, 0];

  for (const [position, statement] of statements.entries()) {
    if (statement.role === "history") continue;
    const phrases = phrasesOf(statement.sql, dialect.lexerRules);
    const found = inStatement(
      search,
      rules,
      { statement, phrases },
      { inTransaction, earlier, sharing, server },
    );
    sightings.push(...found.map((each) => ({ ...each, version, statement: position, line: statement.line })));

    earlier.push(...phrases);
    const control = transactionControl(statement.sql, dialect.lexerRules);
    if (opensOrEnds(control)) inTransaction = control === "begin";
    sharing = !opensOrEnds(control) && (inTransaction || transaction) ? sharing + phrases.length : 0;
  }
  return sightings;
}

function inStatement(
  search: Search,
  rules: readonly HazardRule[],
  { statement: { sql, observed, destroys }, phrases }: { statement: Statement; phrases: readonly Phrase[] },
  surroundings: Surroundings,
): Found[] {
  const of = (rule: HazardRule, findings: readonly Finding[], isObserved?: true) =>
    findings
      .filter((finding) => touchesOldRows(finding, search))
      .map((finding) => foundBy(rule, finding, search.lineage, isObserved));

  const found = rules.flatMap((rule) =>
    observed && rule.observe ? of(rule, rule.observe(observed, phrases), true) : [],
  );
  for (const phrase of phrases) {
    const unobserved = rules.filter((rule) => !(observed && rule.observe));
    found.push(...unobserved.flatMap((rule) => of(rule, rule.find(phrase, surroundings))));
    // A routine's locks are seen in rehearsal. What it does to rows is not, since scratch has none.
    for (const inner of search.routines?.runBy(phrase) ?? []) {
      const ofData = unobserved.filter(({ harm }) => harm === "data");
      found.push(...ofData.flatMap((rule) => of(rule, rule.find(inner, surroundings))));
      search.lineage.follow(inner);
    }
    search.routines?.follow(phrase, sql);
    search.lineage.follow(phrase);
  }
  if (!destroys || found.some(({ severity }) => severity === "danger")) return found;
  const advice = "Leave this change out, or keep a copy of the data first.";
  return [
    ...found,
    { rule: DESTROY_DATA, severity: "danger", describe: () => `Destroys ${destroys}`, advice },
  ];
}

function foundBy(
  { name, severity, advice, safeWay, harm }: HazardRule,
  finding: Finding,
  lineage: Lineage,
  isObserved?: true,
): Found {
  const table = finding.seen ?? nameOf(finding, lineage);
  const isBlocking = harm === "blocking" || undefined;
  return { rule: name, severity, table, describe: finding.describe, advice, safeWay, isObserved, isBlocking };
}

/** Seeds that meet no existing rows can harm none. */
function runningAsCode({ version, file, code }: Step): Sighting {
  return {
    rule: RUN_AS_CODE,
    severity: version || code?.reads.length ? "danger" : "warning",
    version,
    statement: -1,
    describe: () => `Runs ${file} on the target, where it may send any SQL`,
    advice:
      "Review the file, and whatever it loads: the approval covers only this one. The run records what it sends.",
  };
}

/** A table that is named only at run time, or that lies outside the snapshot, may hold anything. */
function touchesOldRows({ table }: Finding, { lineage, isTextOnly = false }: Search): boolean {
  if (!table) return true;
  return lineage.knows(table)
    ? lineage.originsOf(table).length > 0
    : isTextOnly || table.qualifier !== undefined;
}

function nameOf({ table }: Finding, lineage: Lineage): string | undefined {
  if (!table) return undefined;
  if (table.qualifier) return `${table.qualifier}.${table.bare}`;
  const isItself = ({ name }: { name: string }) =>
    name.toLowerCase().endsWith(`.${table.bare.toLowerCase()}`);
  const [only, another] = lineage.originsOf(table).filter(isItself);
  return only && !another ? only.name : table.bare;
}
