import type { Session } from "@/lib/connections/session";
import type { MigrationOptions, SchemaStatement } from "@/lib/schema/change";
import type { TableOutline } from "@/lib/schema/outline";
import type { RenameSuggestion } from "@/lib/schema/renames";
import type { Omissions, Snapshot } from "@/lib/schema/snapshot";

/** The schema that each side's host demands for extensions, if it demands one. */
export interface ExtensionHomes {
  readonly from?: string;
  readonly to?: string;
}

/** Statements for a scratch database, and for each session that replays migrations in it. */
export interface ReplaySetting {
  readonly database: readonly string[];
  readonly session: readonly string[];
}

export interface Reconciled<Whole extends Snapshot = Snapshot> {
  readonly snapshot: Whole;
  /** The differences that were passed over, where someone may care. */
  readonly notes: readonly string[];
}

/** Reads a dialect's schemas, and writes the SQL that turns one into another. */
export interface SchemaEngine {
  /** The session is inside a read-only transaction, and its settings are left as they were found. */
  introspect(session: Session, omissions?: Omissions): Promise<Snapshot>;
  /** The statements that turn `from` into `to`, in order, with the settings they need. None if equal. */
  migrate(from: Snapshot, to: Snapshot, options?: MigrationOptions): SchemaStatement[];
  /** Drops that stand beside a like add. `migrate` takes them as renames only if its options say so. */
  suggestRenames(from: Snapshot, to: Snapshot): RenameSuggestion[];
  /** `to` with its extensions, and every use of them, where the host of `from` will have them. */
  placeExtensions(from: Snapshot, to: Snapshot, homes: ExtensionHomes): Snapshot;
  /** How things stood for the first migration, going by the history table, which was made just before it. */
  setting(live: Snapshot, historyId: string, database: string): ReplaySetting | undefined;
  /** `built` came from replaying the migrations of `live`. It takes on what a replay cannot know, such as who ran them. */
  reconcile(built: Snapshot, live: Snapshot): Reconciled;
  outline(snapshot: Snapshot): TableOutline[];
  /** The snapshot of a freshly created database on the server that `like` was read from. */
  empty(like: Snapshot): Snapshot;
}
