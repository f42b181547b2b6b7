import type { ServerVersion } from "@/lib/schema/snapshot";
import type { Phrase, SqlName } from "../reading/phrase";
import type { Observed } from "./observed";

/** A danger must be accepted by name. A warning is only shown. */
export type Severity = "danger" | "warning";

/**
 * What is at stake. A hazard that blocks is a danger on a large table. Matters of taste are off unless a project
 * turns them on.
 */
export type Harm = "data" | "blocking" | "breaking" | "failure" | "taste";

export interface Finding {
  /** The table at risk, where the statement names one. Nothing is raised if it holds no rows from before. */
  readonly table?: SqlName;
  /** Instead, for a table that was seen to be at risk: its name in the snapshot. */
  readonly seen?: string;
  /** What happens, given the table's name for people. */
  describe(table: string): string;
}

/** What is known around a statement. */
export interface Surroundings {
  readonly inTransaction: boolean;
  /** The statements of its migration that come before it. */
  readonly earlier: readonly Phrase[];
  /** How many of the last of those may share its transaction. */
  readonly sharing: number;
  readonly server?: ServerVersion;
}

export interface SafeWay {
  readonly sql: string;
  readonly rails: string;
}

export interface HazardRule {
  readonly name: string;
  readonly severity: Severity;
  readonly harm: Harm;
  /** The safer way, in words. */
  readonly advice: string;
  readonly safeWay: SafeWay;
  /** From the text alone. */
  find(phrase: Phrase, surroundings: Surroundings): Finding[];
  /** From what the statement was seen to do. Where it was seen, this is asked and `find` is not. */
  observe?(observed: Observed, phrases: readonly Phrase[]): Finding[];
}
