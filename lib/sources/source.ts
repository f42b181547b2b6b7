import type { Address } from "@/lib/config/address";
import type { Database, Target } from "@/lib/config/project";
import type { Pool } from "@/lib/connections/pool";
import type { Session } from "@/lib/connections/session";
import type { ReportProgress } from "@/lib/core/progress";
import type { Dialect, LockKey } from "@/lib/dialects/dialect";
import type { TransactionControl } from "@/lib/dialects/reading/transaction-control";
import type { SchemaStatement } from "@/lib/schema/change";
import type { Snapshot } from "@/lib/schema/snapshot";
import type { Concern } from "./concern";
import type { FoundFile } from "./folder";
import type { Ledger } from "./history/ledger";
import type { History, HistoryContext, HistoryTable } from "./history/table";
import type { Direction, Migration } from "./migration";
import type { RowsChoice } from "./row-dependence";
import type { Step, Stop } from "./step";

/** One migration tool's files, history table and lock. */
export interface Source {
  readonly format: string;
  /** The tool, for people. */
  readonly title: string;
  readonly language: "sql" | "ruby";
  readonly history: HistoryTable;
  /** The history table first, then any other table that the tool keeps for itself. */
  ownTables(database: Database): readonly [string, ...string[]];
  lockOf(target: Target, dialect: Dialect): LockKey;
  /** A file that shows a folder to be in this format. */
  evidenceIn(files: readonly FoundFile[]): FoundFile | undefined;
  read(files: readonly FoundFile[], database: Database, root: string): Collection;
  /** The comment with which a file opts out of its transaction, where there is one. */
  readonly optOut?: string;
  /** The text of a file that has both directions, with only its way up, and its lines where they were. */
  wayUpIn?(text: string): string;
  /** It has no down migrations, so their place is taken by what undoes each one's effect on the schema. */
  readonly lacksDowns?: boolean;
  /** The tool runs all that is pending in one transaction. */
  readonly sharesTransaction?: boolean;
  /** What the tool does with a pending migration that comes too late, unless it just runs it. */
  latenessIn?(setting: HistoryContext<History>): Lateness | undefined;
  /** What else the tool would stumble over. */
  concernsOf?(setting: HistoryContext<History>): Concern[];
  /** Why no plan may be made of this migration on this target. Completes a sentence whose subject it is. */
  obstacleTo?(migration: Migration, setting: HistoryContext): string | undefined;
  /** For a tool that notes in the database which environment that is. */
  readonly environment?: EnvironmentRecord;
  /** Turns migrations into SQL, there and back. */
  compose(order: Order): Promise<Composition>;
  /** For migrations that are code: runs them on the workshop's copy, where only the schema is wanted. */
  perform?(order: Order): Promise<void>;
  /** For the same: runs one on the real database. */
  runCode?(run: CodeRun): Promise<CodeFailure | undefined>;
  /** The files of a new migration, by their paths inside the folder. */
  draft(draft: Draft): Readonly<Record<string, string>>;
  /** The same, for its author to fill in. */
  blank(blank: Blank): Readonly<Record<string, string>>;
}

/** What a source's folders hold. */
export interface Collection {
  /** In the order that the tool runs them. */
  readonly migrations: readonly Migration[];
  readonly unlisted?: readonly Unlisted[];
  /** For each plan that is made of them. */
  readonly notes?: readonly string[];
}

/** A file that looks like a migration, and that the tool passes over. */
export interface Unlisted {
  readonly file: string;
  /** Completes a sentence whose subject is the file. */
  readonly reason: string;
  readonly wayOut: string;
}

export interface Lateness {
  /** Where the tool goes by something else than the order of the files. */
  holdsFor?(migration: Migration): boolean;
  /** A sentence. */
  readonly remark: string;
  /** For a tool whose settings forbid it: how to allow it. */
  readonly unlessAllowed?: string;
}

export interface EnvironmentRecord {
  read(session: Session, dialect: Dialect, target: Target): Promise<string | undefined>;
  /** Unless there is a record already, or no table for it. */
  record(session: Session, dialect: Dialect, target: Target): Promise<void>;
}

export interface Blank {
  readonly database: Database;
  /** In snake_case. */
  readonly name: string;
  /** The migrations before it, oldest first. */
  readonly earlier: readonly Migration[];
}

export interface Draft extends Blank {
  readonly dialect: Dialect;
  /** A sentence on where it came from. */
  readonly remark: string;
  readonly up: readonly SchemaStatement[];
  /** None for one that is not to be undone. */
  readonly down?: readonly SchemaStatement[];
}

export interface Order {
  readonly target: Target;
  readonly dialect: Dialect;
  readonly direction: Direction;
  /** In the order that they are to run. */
  readonly migrations: readonly Migration[];
  readonly rows?: RowsChoice;
  readonly history: History;
  readonly ledger: Ledger;
  /** For a source that lacks down migrations: what undoes each of these, by its version. */
  readonly undoing?: ReadonlyMap<string, readonly SchemaStatement[]>;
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
  /** Whether the target has rows in this table that a copy does not. */
  lacksRows(sqlName: string): Promise<boolean>;
  isCopied(sqlName: string): boolean;
}

/** The one database that a migration's code can reach. */
export interface Venue {
  readonly address: Address;
  readonly pool: Pool;
}

export interface ScratchCopy extends Venue {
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
  /** Why the last step of `forward` is not known to work. A sentence. */
  readonly obstacle?: string;
  readonly notes: readonly string[];
}

export interface CodeRun {
  readonly target: Target;
  readonly dialect: Dialect;
  readonly venue: Venue;
  /** The plan's settings. */
  readonly session: readonly string[];
  readonly migration: Migration;
  readonly direction: Direction;
  /** Is told the server's number for the session that the code has. */
  onSession(id: number): void;
  /** Is told of each statement once the server has answered it. The code waits meanwhile. */
  note(sent: SentStatement): Promise<void>;
}

export interface SentStatement {
  readonly sql: string;
  readonly failed: boolean;
  readonly effect: "read" | "write" | TransactionControl;
}

export interface CodeFailure {
  /** Completes a sentence whose subject is the migration. */
  readonly reason: string;
  readonly line?: number;
}
