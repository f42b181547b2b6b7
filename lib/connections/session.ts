import type { Address } from "@/lib/config/address";

/** One connection, lent for a piece of work. */
export interface Session {
  /** The number that the other end gave for this session on connecting, where the driver keeps it. */
  readonly greetedAs?: number;
  query<Row>(sql: string, parameters?: readonly unknown[]): Promise<Row[]>;
  /** Sends one statement exactly as it is written, and discards any rows. `input` is for a COPY. */
  execute(sql: string, input?: string): Promise<void>;
  /**
   * The rows of several of Signalbox's own queries, asked as one. It fails if any of them does, and gives
   * nothing if the server does not allow it.
   */
  queryBatch?<Row>(statements: readonly string[]): Promise<Row[] | undefined>;
}

/** A statement's result as the server sent it, for a caller that does its own decoding. */
export interface RawResult {
  readonly columns: readonly RawColumn[];
  readonly rows: readonly (readonly (string | null)[])[];
  /** Of the rows that it returned or touched. */
  readonly count: number;
  /** What a counter gave to the first new row, where the server says so unasked. */
  readonly lastId?: string;
}

export interface RawColumn {
  readonly name: string;
  /** The protocol's number for it. */
  readonly type: number;
  readonly modifier?: number;
  /** Its values are not text, and are in base64. */
  readonly isBytes?: boolean;
}

/** A session that its borrower has for itself, and that ends with the loan. */
export interface PinnedSession extends Session {
  /** The end of the loan breaks this off. */
  queryRaw(sql: string, parameters: readonly unknown[]): Promise<RawResult>;
  /** A `COPY` from `STDIN`, which is given `input`, or to `STDOUT`. Only PostgreSQL has it. */
  copy?(sql: string, input?: Buffer): Promise<CopiedData>;
}

export interface CopiedData {
  readonly bytes: Buffer;
  /** Of rows. */
  readonly count: number;
}

export interface Connection extends PinnedSession {
  /** False once either side has ended it. */
  isOpen(): boolean;
  /** Its locks and settings go with it. Never throws. */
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
  readonly sqlState?: string;
  /** MySQL's number for it. */
  readonly number?: number;
  readonly message: string;
  /** The offset of the fault in the statement, in UTF-16 units, where the server tells it. */
  readonly offset?: number;
}

export interface Driver {
  connect(address: Address): Promise<Connection>;
  /** Opens a transaction in which the server itself rejects any write. */
  readonly beginReadOnly: string;
  explainError(error: unknown, sql?: string): ServerError;
}
