import type { Target } from "@/lib/config/project";
import type { Driver, Session } from "@/lib/connections/session";
import type { DialectName } from "@/lib/core/dialect-name";
import type { TableOutline } from "@/lib/schema/outline";
import type { ServerVersion, Snapshot } from "@/lib/schema/snapshot";
import type { Activity } from "./activity";
import type { Databases } from "./databases";
import type { StartWatching } from "./hazards/observed";
import type { HazardRule } from "./hazards/rule";
import type { LexerRules } from "./lexer";
import type { Rows } from "./rows";
import type { SchemaEngine } from "./schema-engine";
import type { SchemaFileReader } from "./schema-file";
import type { SplitStatement, SqlText } from "./split-statement";
import type { Transfer } from "./transfer";

/** All that differs between database engines. Code outside a dialect's folder knows only this. */
export interface Dialect {
  readonly name: DialectName;
  /** For people: `PostgreSQL`. */
  readonly title: string;
  /** The type of a column that holds a moment in time. */
  readonly instantType: string;
  readonly driver: Driver;
  readonly schema: SchemaEngine;
  readonly schemaFile: SchemaFileReader;
  readonly extensions: Extensions;
  readonly catalog: Catalog;
  readonly settings: SessionSettings;
  readonly transactions: Transactions;
  readonly lock: MigrationLock;
  readonly client: Client;
  readonly scratch: ScratchSetup;
  readonly rows: Rows;
  readonly transfer: Transfer;
  readonly databases: Databases;
  readonly activity: Activity;
  readonly hazardRules: readonly HazardRule[];
  readonly watch: StartWatching;
  readonly lexerRules: LexerRules;
  split(text: SqlText): SplitStatement[];
  quoteName(name: string): string;
  quoteText(text: string): string;
}

export interface TableLocation {
  /** Quoted, and qualified where the dialect has schemas. */
  readonly sqlName: string;
  readonly exists: boolean;
}

export interface PlacedTable extends TableLocation {
  /** Its schema, where that is yet to be made. */
  readonly absentSchema?: string;
}

export interface TableSize {
  readonly bytes: number;
  readonly rows: number;
}

/** Small questions about a live database. Each is asked inside a read-only transaction. */
export interface Catalog {
  /** Where an unqualified name leads, or where a table of that name would be created. */
  locate(session: Session, table: string): Promise<TableLocation>;
  /** The same, but a table in a later schema of the search path does not count. */
  locateOwn(session: Session, table: string): Promise<TableLocation>;
  /** In this schema, where the dialect has schemas. */
  locateIn(session: Session, schema: string, table: string): Promise<PlacedTable>;
  /** Their names, in lower case. */
  columnsOf(session: Session, sqlName: string): Promise<string[]>;
  hasRows(session: Session, sqlName: string): Promise<boolean>;
  /** The server's estimate. */
  sizeOf(session: Session, table: TableOutline): Promise<TableSize>;
  /** Roughly, the bytes in the tables of this schema, or of the whole database. */
  weigh(session: Session, schema?: string): Promise<number>;
  /** Lower-case names of the functions that make a SELECT more than a read. */
  writingFunctions(session: Session): Promise<string[]>;
  /** An expression whose text changes with the tables, for a script that must check them with no Signalbox. */
  readonly schemaChecksum: string;
}

/** Rewrites a statement that installs an extension. Any other comes back as it is. */
export type PlaceExtension = (sql: string) => string;

/** For a target that demands a schema for its extensions. */
export interface Extensions {
  /** The statements that let a session use them by their bare names. */
  reachIn(schema: string): string[];
  createSchema(schema: string): string[];
  placeIn(session: Session, schema: string): Promise<PlaceExtension>;
}

export interface SessionSettings {
  /** The statements for a target's `search_path`. */
  searchPath(schemas: readonly string[]): string[];
  /** The statements that put a schema before the others on it. */
  searchFirst(schema: string): string[];
  /** Statements that fail unless there is such a schema. A search path would pass over it in silence. */
  requireSchema(schema: string): string[];
  /** The statements for a target's `variables` and `engine`. */
  variables(target: Pick<Target, "variables" | "engine">): string[];
  /** Statements that give any session, by any user, the settings that a migration would find in this one. */
  capture(session: Session): Promise<string[]>;
}

export interface Transactions {
  /** Whether the server commits an open transaction before it runs this statement, as MySQL does for DDL. */
  commitsBefore(sql: string): boolean;
  /** Whether it may commit a part of its work and then fail, as a procedure or a concurrent index build may. */
  mayStopHalfway(sql: string): boolean;
  /** Whether the server rejects this statement inside a transaction. */
  needsNone(sql: string): boolean;
  /** The bare names of the tables whose changes no rollback takes back. */
  tablesWithout(session: Session): Promise<string[]>;
  /** False if the server reports changes that it could not take back. */
  rollBack(session: Session): Promise<boolean>;
}

/** A number stands for itself times the CRC-32 of the database's name, as in Rails. */
export type LockKey = number | ToolKey;

/** Another tool's keys, which are all taken. They are expressions, so that a bundle fits any database. */
export interface ToolKey {
  readonly expressions: readonly string[];
  /** For a key that other databases on the server share. */
  readonly waitSeconds?: number;
}

/**
 * A session-level lock. With a tenant's schema, it keeps out that lock's holders and other runs on that schema,
 * but not runs on other schemas.
 */
export interface MigrationLock {
  /** An expression that takes the lock, and is true if it did. */
  take(key: LockKey, schema?: string): string;
  release(key: LockKey, schema?: string): string;
  /** An expression that is true while some session holds it. */
  isHeld(key: LockKey, schema?: string): string;
}

export interface Guard {
  /** An expression that must be true. */
  readonly holds: string;
  readonly otherwise: string;
  /** A table that `holds` reads but that may not exist, and whether the guard then passes. */
  readonly ifAbsent?: {
    readonly table: string;
    readonly passes: boolean;
    /** The name is bare, and only the first schema of the search path counts. */
    readonly isOwn?: boolean;
  };
}

/** How to write a file for the vendor's own command-line client. */
export interface Client {
  commandFor(file: string): string;
  /** Lines that make the client stop at the first error, and read the file as UTF-8. */
  readonly preamble: readonly string[];
  /** Lines that send a script to the schema that is named when it is run, with these behind it. */
  toNamedSchema?(shared: readonly string[]): string[];
  terminate(sql: string, input?: string): string;
  /** Lines that stop the client with a plain message unless the guard holds. */
  guard(guard: Guard): string;
}

/** What a scratch database needs in order to stand in for a target. */
export interface Likeness {
  readonly server: ServerVersion;
  /** What follows CREATE DATABASE and its name, from the closest match down to one that cannot fail. */
  readonly databaseOptions: readonly string[];
  readonly roles: readonly string[];
  /** Options that the server must be started with. */
  readonly serverFlags: readonly string[];
}

/** What a scratch copy may be missing, going by an error. */
export type Lack =
  | { readonly of: "extension" | "privilege" }
  /** `parent` is the table that a foreign key found no row in. */
  | { readonly of: "rows"; readonly parent?: string };

export interface ScratchSetup {
  readLikeness(session: Session): Promise<Likeness>;
  /** Databases that every server has, and whose names a scratch database therefore cannot take. */
  readonly reservedNames: readonly string[];
  /** Makes roles that cannot sign in. `trusted` is for a private server, where they may do anything. */
  createStandIns(session: Session, roles: readonly string[], trusted: boolean): Promise<void>;
  /** If `setup` takes on a role, gives it the database, and all in it that is not another's in `live`. */
  handOver(session: Session, setup: readonly string[], live?: Snapshot): Promise<void>;
  /** Moves auto-numbering on to `next`, wherever the column is wide enough. */
  advanceCounters(session: Session, next: number): Promise<void>;
  /** Marks a database as in use for as long as this session lasts. */
  claim(session: Session, name: string): Promise<void>;
  /** The databases with this prefix that no session has claimed. */
  unclaimed(session: Session, prefix: string): Promise<string[]>;
  /** Goes by the text, since that is all that a migration tool passes on. */
  lackIn(errorText: string): Lack | undefined;
}
