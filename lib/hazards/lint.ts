import type { Dialect } from "@/lib/dialects/dialect";
import { Lineage } from "@/lib/dialects/reading/lineage";
import { transactionControl } from "@/lib/dialects/reading/transaction-control";
import type { SqlText } from "@/lib/dialects/split-statement";
import { sources } from "@/lib/sources/sources";
import { findHazards } from "./find-hazards";
import type { Hazard, SilencedHazard } from "./hazard";
import { Routines } from "./routines";
import { silence } from "./silence";
import { weigh } from "./weigh";

export interface LintResult {
  readonly file: string;
  readonly hazards: readonly Hazard[];
  readonly silenced: readonly SilencedHazard[];
}

/** What the text of one file shows, with no database. */
export function lint(dialect: Dialect, text: SqlText, enabled: readonly string[]): LintResult {
  const sql = sources.reduce((rest, { wayUpIn }) => wayUpIn?.(rest) ?? rest, text.sql);
  const statements = dialect
    .split({ ...text, sql })
    .map((statement) => ({ ...statement, role: "migration" as const }));
  const commits = statements.some(({ sql }) => dialect.transactions.commitsBefore(sql));
  const step = {
    version: "",
    name: "",
    file: text.file,
    statements,
    transaction: !commits && !sources.some(({ optOut }) => optOut && sql.includes(optOut)),
  };
  const sightings = findHazards(
    {
      dialect,
      lineage: new Lineage([]),
      routines: new Routines(dialect.lexerRules),
      enabled,
      isTextOnly: true,
    },
    [step],
  );
  const found = sightings
    .filter(({ rule }) => rule !== "partial-failure" || !step.transaction)
    .map((each) => weigh(each, new Map()));

  const last = statements.findLast(({ sql }) =>
    /^(?:begin|commit|rollback)$/.test(transactionControl(sql, dialect.lexerRules) ?? ""),
  );
  const isLeftOpen = last && transactionControl(last.sql, dialect.lexerRules) === "begin";
  const lines = text.sql.split("\n");
  return { file: text.file, ...silence(isLeftOpen ? [...found, leftOpen(last.line)] : found, () => lines) };
}

function leftOpen(line: number): Hazard {
  const consequence = "This transaction is never ended, so all after it is rolled back";
  return {
    rule: "nested-transaction",
    severity: "warning",
    version: "",
    statement: -1,
    line,
    consequence,
    advice: "Add a COMMIT.",
  };
}
