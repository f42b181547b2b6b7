import type { FlywaySettings } from "./tool-setup";

/** What a look through a repository found. None of it is a secret, so all of it may be shown. */
export interface Discovery {
  /** Rails' own files. */
  readonly imports: readonly string[];
  readonly databases: readonly DiscoveredDatabase[];
  readonly variables: readonly NeededVariable[];
  readonly leftOut: readonly LeftOut[];
  readonly notes: readonly string[];
}

export interface DiscoveredDatabase {
  readonly name: string;
  readonly format: string;
  /** The file or folder that showed it. */
  readonly foundIn: string;
  readonly migrations: readonly string[];
  /** URLs by environment. None for one that is imported. */
  readonly targets: Readonly<Record<string, string>>;
  readonly isImported?: boolean;
  /** Why the user must choose its format. Until then its entry is a comment. */
  readonly ambiguity?: string;
  readonly historyTable?: string;
  readonly historySchema?: string;
  readonly flyway?: FlywaySettings;
  readonly placeholders?: Readonly<Record<string, string>>;
  readonly notes: readonly string[];
}

export interface NeededVariable {
  readonly name: string;
  /** A target, or a database. */
  readonly neededBy: string;
  /** What it must hold, and where that is now. */
  readonly advice: string;
  /** In the environment, or in the `.env` that Signalbox reads. */
  readonly isSet: boolean;
}

export interface LeftOut {
  readonly path: string;
  readonly reason: string;
}
