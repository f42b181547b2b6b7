/** How a tool reaches its database in one environment. Each part is a template. */
export interface Connection {
  readonly environment: string;
  readonly file: string;
  readonly url: string;
  /** For a tool that keeps these apart from the URL. */
  readonly user?: string;
  readonly password?: string;
}

export type FlywaySettings = Readonly<Record<string, string | boolean | readonly string[]>>;

/** What a tool's own files say of one database. */
export interface ToolSetup {
  readonly format: string;
  readonly file: string;
  /** The folder that the tool is run in. */
  readonly home: string;
  /** Where its migrations should be. They need not exist. */
  readonly folders: readonly string[];
  readonly connections: readonly Connection[];
  /** The kind of server, in the tool's own word for it. */
  readonly engine?: string;
  /** Where the tool has a name for the database. */
  readonly name?: string;
  readonly historyTable?: string;
  readonly historySchema?: string;
  readonly flyway?: FlywaySettings;
  /** Flyway's, as templates. */
  readonly placeholders?: Readonly<Record<string, string>>;
  /** A database.yml that Signalbox could read as it is. */
  readonly isImportable?: boolean;
  /** Why Signalbox cannot use it at all. */
  readonly unsupported?: string;
  readonly notes?: readonly string[];
}

interface UrlParts extends Partial<Record<"host" | "port" | "database" | "query", string>> {
  readonly scheme: string;
}

/** For a tool that has a key for each part. */
export function urlOfParts({ scheme, host, port, database = "", query }: UrlParts): string {
  return `${scheme}://${host || "localhost"}${port ? `:${port}` : ""}/${database}${query ? `?${query}` : ""}`;
}
