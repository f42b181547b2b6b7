import type { ServerVersion } from "@/lib/schema/snapshot";
import type { SplitStatement, SqlText } from "./split-statement";

export interface FileStatement extends SplitStatement {
  /** `privileged` is what an ordinary owner can do without. */
  readonly role: "schema" | "rows" | "privileged";
}

/** A dump or a hand-written schema, made fit to run in a database of any name. */
export interface SchemaFile {
  readonly statements: readonly FileStatement[];
  /** The names that it gives to databases, in CREATE DATABASE, USE, \connect or before the objects that it makes. */
  readonly databases: readonly string[];
  /** Roles that must exist before it can run. */
  readonly roles: readonly string[];
  /** The server that the vendor's dump tool took it from. */
  readonly dumpedFrom?: ServerVersion;
  /** A dump that lacks the line that its tool ends with. */
  readonly isCutShort: boolean;
  /** What it holds that was not kept, or may lack, where a reader would want to know. */
  readonly caveats: readonly string[];
  /** Whether it says who owns each object. A file that says so for only some does not count. */
  readonly statesOwners: boolean;
  /** Whether an object with no GRANT in the file can be taken to have none. */
  readonly statesGrants: boolean;
}

export interface SchemaFileReader {
  /** Text that marks a file as this dialect's. */
  readonly signs: RegExp;
  read(text: SqlText): SchemaFile;
  /** The statement with no owner or definer in it. Nothing, if that is all that it is about. */
  withoutOwner(sql: string): string | undefined;
}

/** The first line of every dump of ours holds this. */
export const OWN_DUMP_MARK = "written by `signalbox dump`";
