import type { Phrase, SqlName } from "../reading/phrase";

/** A danger destroys data and must be accepted by name. A warning is only shown. */
export type Severity = "danger" | "warning";

export interface Finding {
  /** The table at risk, where the statement names one. Nothing is raised if it holds no rows from before. */
  readonly table?: SqlName;
  /** What happens, given the table's name for people. */
  describe(table: string): string;
}

export interface HazardRule {
  readonly name: string;
  readonly severity: Severity;
  /** The safer way. */
  readonly advice: string;
  find(phrase: Phrase): Finding[];
}
