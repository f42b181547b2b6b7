import type { Session } from "@/lib/connections/session";
import type { MigrationOptions, SchemaStatement } from "@/lib/schema/change";
import type { TableOutline } from "@/lib/schema/outline";
import type { RenameSuggestion } from "@/lib/schema/renames";
import type { Omissions, Snapshot } from "@/lib/schema/snapshot";

/** Reads a dialect's schemas, and writes the SQL that turns one into another. */
export interface SchemaEngine {
  /** The session is inside a read-only transaction, and its settings are left as they were found. */
  introspect(session: Session, omissions?: Omissions): Promise<Snapshot>;
  /** The statements that turn `from` into `to`, in order, with the settings they need. None if equal. */
  migrate(from: Snapshot, to: Snapshot, options?: MigrationOptions): SchemaStatement[];
  /** Drops that stand beside a like add. `migrate` takes them as renames only if its options say so. */
  suggestRenames(from: Snapshot, to: Snapshot): RenameSuggestion[];
  /** The snapshot with its extensions in `schema`, and that schema left out. Pass both sides through to compare. */
  placeExtensions(snapshot: Snapshot, schema: string): Snapshot;
  outline(snapshot: Snapshot): TableOutline[];
  /** The snapshot of a freshly created database on the server that `like` was read from. */
  empty(like: Snapshot): Snapshot;
}
