import type { Address } from "@/lib/config/address";
import type { Database, Target } from "@/lib/config/project";
import type { Pool } from "@/lib/connections/pool";
import type { Session } from "@/lib/connections/session";
import type { ReportProgress } from "@/lib/core/progress";
import type { Dialect, TableLocation } from "@/lib/dialects/dialect";
import type { SchemaStatement } from "@/lib/schema/change";
import type { Snapshot } from "@/lib/schema/snapshot";
import type { FoundFile } from "./folder";
import type { Direction, HistoryEntry, Migration } from "./migration";
import type { Step, Stop } from "./step";

/** One migration tool's files, history table and lock. */
export interface Source {
  readonly format: string;
  readonly language: "sql" | "ruby";
  /** The extension of its migrations, with the dot. */
  readonly extension: string;
  readonly lockFactor: number;
  /** The history table first, then any other table that the tool keeps for itself. */
  ownTables(database: Database): readonly [string, ...string[]];
  /** In no particular order. */
  readMigrations(files: readonly FoundFile[]): Migration[];
  readHistory(session: Session, sqlName: string): Promise<HistoryEntry[]>;
  /** The statements that put these entries into an empty history table. */
  writeHistory(dialect: Dialect, sqlName: string, entries: readonly HistoryEntry[]): string[];
  /** Turns migrations into SQL, there and back. */
  compose(order: Order): Promise<Composition>;
  /** For migrations that are code: runs them on the workshop's copy, where only the schema is wanted. */
  perform?(order: Order): Promise<void>;
  /** The files of a new migration, by their names. */
  draft(draft: Draft): Readonly<Record<string, string>>;
}

export interface Draft {
  readonly dialect: Dialect;
  readonly version: string;
  /** In snake_case. */
  readonly name: string;
  /** A sentence on where it came from. */
  readonly remark: string;
  readonly up: readonly SchemaStatement[];
  readonly down: readonly SchemaStatement[];
  /** The migrations before it, oldest first. */
  readonly earlier: readonly Migration[];
}

export interface History extends TableLocation {
  readonly entries: readonly HistoryEntry[];
}

export interface Order {
  readonly target: Target;
  readonly dialect: Dialect;
  readonly direction: Direction;
  /** In the order that they are to run. */
  readonly migrations: readonly Migration[];
  readonly history: History;
  /** The target's schema, without the tool's own tables. */
  readonly schema: Snapshot;
  /** The session settings of the plan, with those that the tool adds. */
  sessionWith(toolSettings: readonly string[]): string[];
  readonly workshop: Workshop;
  readonly report: ReportProgress;
}

/** For a source whose migrations are code, which gives its SQL only by running. */
export interface Workshop {
  /** Lends a throwaway copy of the target's schema and history. */
  withCopy<Result>(work: (copy: ScratchCopy) => Promise<Result>): Promise<Result>;
  targetHasRows(sqlName: string): Promise<boolean>;
}

export interface ScratchCopy {
  readonly address: Address;
  readonly pool: Pool;
  /** Its schema now, without the tool's own tables. */
  snapshot(): Promise<Snapshot>;
}

export interface Composition {
  /** What made the SQL, where that was not the author: `Rails 6.1.7`. */
  readonly tool?: string;
  readonly session: readonly string[];
  readonly forward: readonly Step[];
  /** Undoes `forward`, last first, as far as the migrations allow. */
  readonly reverse: readonly Step[];
  readonly reverseStop?: Stop;
  /** Tables that the SQL is right for only while they are empty. Quoted. */
  readonly assumedEmpty: readonly string[];
  /** The schema that the tool itself left, which the SQL of `forward` must build too. */
  readonly witness?: Snapshot;
  /** The target's schema checksum, where no history will tell whether the SQL has run. */
  readonly checksum?: string;
  readonly notes: readonly string[];
}
