import type { MigrationName } from "./migration";

export interface Statement {
  /** With no closing semicolon. */
  readonly sql: string;
  /** The line of the migration's file that it comes from. */
  readonly line?: number;
  /** Whether it is the migration's own, or keeps the history table. */
  readonly role: "migration" | "history";
  /** The data that it destroys, in words, where Signalbox wrote it and so knows. */
  readonly destroys?: string;
}

/** One migration, in one direction, as SQL. One that Signalbox wrote itself has an empty version. */
export interface Step extends MigrationName {
  readonly file: string;
  /** Whether its statements are wrapped in one transaction. */
  readonly transaction: boolean;
  readonly statements: readonly Statement[];
}

/** The migration before which a way back ends. */
export interface Stop extends MigrationName {
  /** Completes a sentence whose subject is the migration: `has no down file`. */
  readonly reason: string;
}
