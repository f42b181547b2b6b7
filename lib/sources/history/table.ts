import type { Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import type { ForEachDialect } from "@/lib/core/dialect-name";
import type { Dialect, PlacedTable } from "@/lib/dialects/dialect";
import type { HistoryEntry, Migration } from "../migration";
import type { Row, RowChange } from "./row";

export type ColumnKind = "text" | "number" | "flag" | "moment";

/** A target's history table as it was read. One that does not exist has no columns and no rows. */
export interface StoredHistory extends PlacedTable {
  /** Bare. */
  readonly name: string;
  readonly columns: readonly string[];
  /** Oldest first. */
  readonly rows: readonly Row[];
}

export interface History extends StoredHistory {
  /** In the order that they were applied, as far as the table tells. */
  readonly entries: readonly HistoryEntry[];
}

/** A history, with all that it takes to make sense of it. */
export interface HistoryContext<Kind extends StoredHistory = StoredHistory> {
  readonly target: Target;
  readonly dialect: Dialect;
  readonly migrations: readonly Migration[];
  readonly history: Kind;
}

/** How a tool keeps its history. */
export interface HistoryTable {
  readonly usualName: string;
  /** For a tool that does not use the first schema of the search path. */
  readonly usualSchema?: string;
  /** The key of a URL's query from which the tool takes its search path. */
  readonly pathOption?: string;
  /** The tool reads `meta.versions` as a schema and a table. */
  readonly takesQualifiedName?: boolean;
  /** The tool finds its table anywhere on the search path. */
  readonly searchesPath?: boolean;
  /** Those that are read and written. */
  readonly columns: Readonly<Record<string, ColumnKind>>;
  /** Those of them that only some versions of the tool have. */
  readonly optionalColumns?: readonly string[];
  /** An ORDER BY list that puts the oldest row first. Without it, rows go by their key as a version. */
  readonly order?: string;
  /** The column that best tells the rows apart. With the flags and the moments, it is what a bundle checks. */
  readonly key: string;
  /** It holds only the newest version, so it cannot tell of a gap. */
  readonly hasOneRow?: boolean;
  /** A row that the tool makes with the table, and that stands for no migration. */
  readonly firstRow?: Row;
  /** The column with a checksum of the file. */
  readonly checksum?: string;
  /** Where a row differs while its migration runs, and after that has failed. */
  readonly unfinished?: Row;
  /** What is set in such a row to give it up. Without this, the row is removed. */
  readonly abandoned?: Row;
  /** Where a row differs if its migration was only marked as applied. */
  readonly marked?: Row;
  /** The time, where CURRENT_TIMESTAMP is not what the tool would write. */
  readonly now?: Partial<ForEachDialect<string>>;
  /** They may be sent again. */
  create(setting: HistoryContext): string[];
  entriesOf(setting: HistoryContext): HistoryEntry[];
  /** Throws if the table is another tool's, where its columns cannot tell. */
  requireOwn?(session: Session, setting: HistoryContext): Promise<void>;
  /** Expressions for the columns that are written but not read. */
  filled?(dialect: Dialect): Readonly<Record<string, string>>;
  /** Where that is more than the migration's own `row`. */
  rowOf?(setting: HistoryContext, migration: Migration): Row;
  /** What finds the row that is written for a migration, where its key does not. */
  identityOf?(setting: HistoryContext, migration: Migration): Row;
  /** Where a migration is not recorded by inserting its row. */
  record?(setting: HistoryContext, migration: Migration, row: Row): RowChange;
  /** Where it is not erased by removing all the rows that `where` finds. */
  erase?(setting: HistoryContext, version: string, where: Row): RowChange;
}
