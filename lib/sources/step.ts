import type { Observed } from "@/lib/dialects/hazards/observed";
import type { TableCopy } from "@/lib/dialects/transfer";
import type { MigrationName } from "./migration";

export interface Statement {
  /** With no closing semicolon. */
  readonly sql: string;
  /** The lines of rows that a COPY is fed. */
  readonly input?: string;
  /** The line of the migration's file that it comes from. */
  readonly line?: number;
  /** Whether it is the migration's own, or keeps the history table. */
  readonly role: "migration" | "history";
  /** It notes in the history that the migration has begun. */
  readonly notesBeginning?: boolean;
  /** The data that it destroys, in words, where Signalbox wrote it and so knows. */
  readonly destroys?: string;
  readonly observed?: Observed;
  /** Rows are copied in its place. Its SQL is then only a comment that says so. */
  readonly copy?: TableCopy;
}

/** One migration, in one direction, as SQL. One that Signalbox wrote itself has an empty version. */
export interface Step extends MigrationName {
  readonly file: string;
  /** Whether its statements are wrapped in one transaction. */
  readonly transaction: boolean;
  readonly statements: readonly Statement[];
  /** The tables whose copied rows its statements were recorded from. */
  readonly readsCopyOf?: readonly string[];
  /** Signalbox made it from the reverse of the migration's effect on the schema. */
  readonly isGenerated?: boolean;
  /** It only writes to the history. */
  readonly isMark?: boolean;
  /** It goes on in the transaction of the step before it. */
  readonly sharesTransaction?: boolean;
  /** What takes its note that it has begun out of the history, once a person has undone the rest. */
  readonly ifUndone?: readonly string[];
  /** Its file runs on the target. Its statements are then only what it sent in rehearsal. */
  readonly code?: Code;
}

export interface Code {
  /** Of the file. */
  readonly checksum: string;
  /** The tables that it was seen to read. */
  readonly reads: readonly string[];
  /** How many of the step's first statements do run, to make the history table. */
  readonly opening: number;
}

/** The migration before which a way back ends. */
export interface Stop extends MigrationName {
  /** Completes a sentence whose subject is the migration: `has no down file`. */
  readonly reason: string;
}
