import type { Address } from "@/lib/config/address";

/** One connection, lent for a piece of work. */
export interface Session {
  query<Row>(sql: string, parameters?: readonly unknown[]): Promise<Row[]>;
  /** Sends one statement exactly as it is written, and discards any rows. */
  execute(sql: string): Promise<void>;
  /**
   * The rows of several of Signalbox's own queries, asked as one. It fails if any of them does, and gives
   * nothing if the server does not allow it.
   */
  queryBatch?<Row>(statements: readonly string[]): Promise<Row[] | undefined>;
}

export interface Connection extends Session {
  /** Returns it to its pool. A discarded connection is closed, and its locks and settings go with it. */
  release(fate: "reuse" | "discard"): Promise<void>;
}

export interface DriverPool {
  acquire(): Promise<Connection>;
  close(): Promise<void>;
}

/** What a driver's error means, in terms common to all dialects. */
export interface ServerError {
  readonly reason:
    | "unreachable"
    | "sign-in-refused"
    | "no-such-database"
    | "connection-lost"
    | "lock-timeout"
    | "other";
  /** The server's own, such as a SQLSTATE. */
  readonly code?: string;
  readonly message: string;
  /** The offset of the fault in the statement, in UTF-16 units, where the server tells it. */
  readonly offset?: number;
}

export interface Driver {
  createPool(address: Address): DriverPool;
  /** Opens a transaction in which the server itself rejects any write. */
  readonly beginReadOnly: string;
  explainError(error: unknown, sql?: string): ServerError;
}
